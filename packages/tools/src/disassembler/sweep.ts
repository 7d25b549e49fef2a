import { Cpu65Error, instructionBytes, programAddressBits, type Variant, type Widths } from '@cpu65/core';
import { addressText, inBankOf } from '../address.js';
import { widthsOn, WidthTracker } from '../widths.js';
import { describe, describeTruncated, directPageFor, type Decoded, type Instruction } from './instruction.js';
import { KnownState } from './known-state.js';
import type { Names } from './names.js';

/** Bytes, or a way to look at the byte at any address. */
export type Code = Uint8Array | readonly number[] | ((address: number) => number);

/** Where a sweep starts, and with what. */
export interface SweepStart {
  readonly at: number;
  readonly widths?: Partial<Widths>;
  readonly directPage?: number;
}

/** Decodes one instruction after another, until the bytes end. It follows the widths and D, but no jump. */
export function* sweep(
  code: Code,
  variant: Variant,
  start: SweepStart,
  names: Names,
): Generator<Instruction> {
  const { at, directPage = 0 } = start;
  const tracker = new WidthTracker(variant, widthsOn(variant, start.widths));
  const afresh = (): KnownState =>
    new KnownState(variant, { widths: tracker.widths, d: directPage, dbr: undefined });
  let state = afresh();
  for (let offset = 0; typeof code === 'function' || offset < code.length;) {
    const address = typeof code === 'function' ? inBankOf(at, at + offset) : at + offset;
    const decoded = decodeAt(code, variant, { offset, address, widths: tracker.widths, d: state.d });
    const { info, bytes, widths } = decoded;
    if (bytes.length < instructionBytes(info, widths)) return yield describeTruncated(decoded);
    const instruction = describe(decoded, names);
    yield instruction;

    const {
      values: [operand = 0],
      target,
    } = instruction;
    state.widths = widths;
    state.follow({ address, info, operand, target });
    tracker.follow(info.mnemonic, operand);
    // What comes after a return is another routine.
    if (info.flow === 'return') state = afresh();
    else if (info.flow === 'call' || info.flow === 'jump') state.forgetValues();
    offset += bytes.length;
  }
}

/** The instruction at `offset` of bytes, or at `address` of a bus. */
export function decodeAt(
  code: Code,
  variant: Variant,
  { offset, address, widths, d }: { offset: number; address: number; widths: Widths; d: number | undefined },
): Decoded {
  const isBus = typeof code === 'function';
  const bytes = [isBus ? code(address) : code[offset]!];
  const info = variant.opcodes[bytes[0]!]!;
  const size = Math.min(instructionBytes(info, widths), isBus ? Infinity : code.length - offset);
  for (let i = 1; i < size; i++) bytes.push(isBus ? code(inBankOf(address, address + i)) : code[offset + i]!);
  return { address, bytes, info, widths, directPage: directPageFor(d) };
}

export function checkRange(at: number, size: number, variant: Variant): void {
  const [{ id }, addressBits] = [variant, programAddressBits(variant)];
  if (!Number.isInteger(at) || at < 0) throw new Cpu65Error(`at: ${String(at)} is not an address`);
  if (at + size <= 2 ** addressBits) return;
  throw new Cpu65Error(
    `the code at ${addressText(at)} runs past ${addressText(2 ** addressBits - 1)}, the ${id}'s last address`,
  );
}
