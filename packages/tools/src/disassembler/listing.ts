import { hex, instructionBytes, type Variant } from '@cpu65/core';
import { resolveVariant } from '../family.js';
import type { SymbolTable } from '../symbols/symbol-table.js';
import { printable } from '../text/printable.js';
import type { Instruction } from './instruction.js';

/** Settings for {@link formatListing} and {@link formatSource}. */
export interface FormatOptions {
  /** Names to write as labels. */
  readonly symbols?: SymbolTable;
}

/**
 * Lays instructions out for reading, a line each: address, bytes and text. A `*` marks an undocumented opcode.
 *
 * @example
 * ```ts
 * import { disassemble, formatListing } from '@cpu65/tools';
 *
 * console.log(formatListing(disassemble(Uint8Array.of(0xca, 0xd0, 0xfd), '6502', { at: 0x400 }), '6502'));
 * ```
 */
export function formatListing(
  instructions: readonly Instruction[],
  variant: Variant | string,
  { symbols }: FormatOptions = {},
): string {
  const { addressBits, opcodes, widths } = resolveVariant(variant);
  const longest = Math.max(...opcodes.map((info) => instructionBytes(info, widths[0]!)));
  const lines = instructions.map(({ address, bytes, info, text, truncated }) => {
    const name = symbols?.nameAt(address);
    const dump = bytes.map((byte) => hex(byte, 2)).join(' ');
    const mark = truncated || info.standing === 'documented' ? ' ' : '*';
    const line = `${hex(address, addressBits / 4)}  ${dump.padEnd(3 * longest)}${mark}${text}\n`;
    return name ? `${printable(name)}:\n${line}` : line;
  });
  return lines.join('');
}
