import { hex } from '@cpu65/core';
import type { Entry } from './entry.js';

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
  return { N: `Set if ${subject} is negative: its top bit is 1.`, Z: `Set if ${subject} is zero.` };
}

/** Opens an example that needs the 65816's native mode. */
export const NATIVE = `clc
  xce ; native mode`;

/** Opens an example that needs 16-bit registers. */
export const WIDE = `${NATIVE}
  rep #$30 ; 16-bit registers
  .a16
  .i16`;

/** The flags of an instruction that pulls P. */
export const pulledStatus = Object.fromEntries(
  [...'NVMXDIZC'].map((flag) => [flag, 'From the byte pulled.']),
);
