import { hex } from '@cpu65/core';
import type { Prose, ProseTable, Purpose } from '../prose.js';

/** An entry in full, but for the heading that it is filed under. */
export interface Entry extends Omit<Prose, 'purpose'> {
  readonly logic: string;
  readonly example: string;
}

/** Files some entries under one heading. */
export function filedUnder(purpose: Purpose, entries: Record<string, Entry>): ProseTable {
  return Object.fromEntries(Object.entries(entries).map(([name, entry]) => [name, { ...entry, purpose }]));
}

/** The entries of a family such as RMB0 to RMB7. `mask` is the bit's value in hexadecimal, and `rest` its complement. */
export function forEachBit(
  stem: string,
  entry: (bit: number, mask: string, rest: string) => Entry,
): Record<string, Entry> {
  const byte = (value: number): string => `$${hex(value, 2)}`;
  return Object.fromEntries(
    Array.from({ length: 8 }, (_, bit) => [stem + bit, entry(bit, byte(1 << bit), byte(0xff ^ (1 << bit)))]),
  );
}

/** N and Z as most instructions leave them. */
export function signAndZero(subject = 'the result'): { N: string; Z: string } {
  return { N: `The top bit of ${subject}.`, Z: `Set if ${subject} is 0.` };
}

/** Opens an example that needs the 65816's native mode. */
export const NATIVE = `clc
  xce ; native mode`;

/** Opens an example that needs 16-bit registers. */
export const WIDE = `${NATIVE}
  rep #$30 ; 16-bit registers
  .a16
  .i16`;
