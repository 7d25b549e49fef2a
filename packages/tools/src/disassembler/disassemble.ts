import { Cpu65Error, instructionBytes, type Bus, type Variant, type Widths } from '@cpu65/core';
import { addressText, inBankOf } from '../address.js';
import { resolveVariant } from '../family.js';
import type { SymbolTable } from '../symbols/symbol-table.js';
import { widthsOn, WidthTracker } from '../widths.js';
import { describe, describeTruncated, type Instruction } from './instruction.js';

/** Settings for {@link decodeInstruction}. */
export interface DecodeOptions {
  /** The 65816's M, X and E. The default is 8-bit registers in native mode, so that a REP takes effect. */
  readonly widths?: Partial<Widths>;
  /** Names to show in place of addresses. */
  readonly symbols?: SymbolTable;
}

/** Settings for {@link disassemble}. */
export interface DisassembleOptions extends DecodeOptions {
  /** The address of the first instruction. The default is 0. */
  readonly at?: number;
  /** The most instructions to decode. The default is all of an array, and one from a bus. */
  readonly count?: number;
}

/**
 * Decodes the instruction at `address` of a bus or machine. It only ever calls `peek`, so it has no side effects.
 *
 * @param variant - A variant, or the id of one that is built in.
 */
export function decodeInstruction(
  memory: Pick<Bus, 'peek'>,
  address: number,
  variant: Variant | string,
  options: DecodeOptions = {},
): Instruction {
  if (!memory.peek)
    throw new Cpu65Error('cannot disassemble from a bus with no peek: a read may have side effects');
  const chip = resolveVariant(variant);
  const peek = (offset: number): number => memory.peek!(inBankOf(address, address + offset)) & 0xff;
  const widths = widthsOn(chip, options.widths);
  const bytes = [peek(0)];
  const info = chip.opcodes[bytes[0]!]!;
  for (const size = instructionBytes(info, widths); bytes.length < size;) bytes.push(peek(bytes.length));
  return describe({ address, bytes, info, widths }, options.symbols);
}

/**
 * Decodes one instruction after another, following the 65816's widths through REP, SEP and XCE.
 *
 * @param code - Bytes of which the first is at `options.at`, or a bus or machine to `peek` at from there.
 * @param variant - A variant, or the id of one that is built in.
 * @example
 * ```ts
 * import { disassemble } from '@cpu65/tools';
 *
 * const code = Uint8Array.of(0xc2, 0x20, 0xa9, 0x34, 0x12);
 * for (const { text } of disassemble(code, '65816', { at: 0x8000 })) console.log(text);
 * ```
 */
export function disassemble(
  code: Uint8Array | readonly number[] | Pick<Bus, 'peek'>,
  variant: Variant | string,
  options: DisassembleOptions = {},
): Instruction[] {
  const chip = resolveVariant(variant);
  const isArray = 'length' in code;
  const { at = 0, count = isArray ? Infinity : 1, symbols } = options;
  checkRange(at, isArray ? code.length : 1, chip);

  const tracker = new WidthTracker(chip, widthsOn(chip, options.widths));
  const instructions: Instruction[] = [];
  for (let offset = 0; instructions.length < count && !(isArray && offset >= code.length);) {
    const { widths } = tracker;
    const instruction = isArray
      ? decodeAt(code, offset, at + offset, chip, widths, symbols)
      : decodeInstruction(code, inBankOf(at, at + offset), chip, { widths, symbols });
    instructions.push(instruction);
    tracker.follow(instruction.mnemonic, instruction.values[0]);
    offset += instruction.bytes.length;
  }
  return instructions;
}

function decodeAt(
  code: Uint8Array | readonly number[],
  offset: number,
  address: number,
  variant: Variant,
  widths: Widths,
  symbols: SymbolTable | undefined,
): Instruction {
  const info = variant.opcodes[code[offset]!]!;
  const size = instructionBytes(info, widths);
  const decoded = { address, bytes: Array.from(code.slice(offset, offset + size)), info, widths };
  return decoded.bytes.length < size ? describeTruncated(decoded) : describe(decoded, symbols);
}

function checkRange(at: number, size: number, { id, addressBits }: Variant): void {
  if (!Number.isInteger(at) || at < 0) throw new Cpu65Error(`${at} is not an address`);
  if (at + size <= 2 ** addressBits) return;
  throw new Cpu65Error(
    `the code at ${addressText(at)} runs past ${addressText(2 ** addressBits - 1)}, the ${id}'s last address`,
  );
}
