import { hex, operandBytes, type OpcodeInfo, type Operand, type Widths } from '@cpu65/core';
import { addressText, inBankOf, littleEndian } from '../address.js';
import type { SymbolTable } from '../symbols/symbol-table.js';
import { printable } from '../text/printable.js';

/** One decoded instruction. */
export interface Instruction {
  readonly address: number;
  /** The opcode and its operands. */
  readonly bytes: readonly number[];
  /** The opcode's line in the variant's table. */
  readonly info: OpcodeInfo;
  /** The widths that it was decoded with. */
  readonly widths: Widths;
  /** The number in each of `info.mode.operands`, unsigned, as it is stored. */
  readonly values: readonly number[];
  /** Where a branch, jump or call goes, or what PER points to, if the instruction alone tells. */
  readonly target?: number;
  /** Set if the bytes end within the instruction. It then has no `values`, and is written as `.byte`. */
  readonly truncated?: boolean;
  /** In upper case: `LDA`. */
  readonly mnemonic: string;
  /** With names in place of the addresses that have them: `(pointer),Y`. */
  readonly operand: string;
  /** The mnemonic and the operand. */
  readonly text: string;
}

/** An instruction before it has been put into words. */
export type Decoded = Pick<Instruction, 'address' | 'bytes' | 'info' | 'widths'>;

/** One operand of an instruction, and what it may refer to. */
export interface Field {
  readonly kind: Operand['kind'];
  readonly size: number;
  readonly value: number;
  /** The addresses that it may mean, likeliest first. D and the data bank are not known. */
  readonly addresses: readonly number[];
  /** Whether it is known to mean the first of them. */
  readonly isTarget: boolean;
}

export function signedValue({ value, size }: Pick<Field, 'value' | 'size'>): number {
  return value < 256 ** size / 2 ? value : value - 256 ** size;
}

export function fieldsOf({ address, bytes, info, widths }: Decoded): Field[] {
  const jumpsToOperand = (info.flow === 'jump' || info.flow === 'call') && info.mode.template === '{0}';
  let end = 1;
  return info.mode.operands.map((operand) => {
    const { kind } = operand;
    const size = operandBytes(operand, widths);
    const value = littleEndian(bytes.slice(end, (end += size)));
    const field = (isTarget: boolean, ...addresses: number[]): Field => ({
      kind,
      size,
      value,
      addresses,
      isTarget,
    });
    switch (kind) {
      case 'relative':
        return field(true, inBankOf(address, address + bytes.length + signedValue({ value, size })));
      case 'absolute':
        return jumpsToOperand
          ? field(true, inBankOf(address, value))
          : field(false, value, inBankOf(address, value));
      case 'direct':
      case 'long':
        return field(jumpsToOperand, value);
      default:
        return field(false);
    }
  });
}

/** A field with no name: as many digits as it has, but for a distance, which is shown as its target. */
export function numberText({ kind, size, value, addresses }: Field): string {
  return kind === 'relative' ? addressText(addresses[0]!) : `$${hex(value, 2 * size)}`;
}

export function fillTemplate(template: string, fields: readonly string[]): string {
  return template.replace(/\{(\d+)\}/g, (_, index: string) => fields[Number(index)]!);
}

export function bytesAsOperand(bytes: readonly number[]): string {
  return bytes.map((byte) => `$${hex(byte, 2)}`).join(', ');
}

export function describe(decoded: Decoded, symbols: SymbolTable | undefined): Instruction {
  const { address, bytes, info, widths } = decoded;
  const { mnemonic } = info;
  const fields = fieldsOf(decoded);
  const texts = fields.map((field) => {
    const name = symbols && field.addresses.map((meant) => symbols.nameAt(meant)).find(Boolean);
    return name ? printable(name) : numberText(field);
  });
  const operand = fillTemplate(info.mode.template, texts);
  const values = fields.map(({ value }) => value);
  const target = fields.find(({ isTarget }) => isTarget)?.addresses[0];
  const text = operand ? `${mnemonic} ${operand}` : mnemonic;
  return { address, bytes, info, widths, values, target, mnemonic, operand, text };
}

export function describeTruncated(decoded: Decoded): Instruction {
  const operand = bytesAsOperand(decoded.bytes);
  return { ...decoded, values: [], truncated: true, mnemonic: '.byte', operand, text: `.byte ${operand}` };
}
