import { hex, type RegisterValues } from '@cpu65/core';
import type { Beam } from '../../machine.js';

const CLOCKS_PER_DOT = 4;

/** `A9 2A` */
export function bytesText(bytes: readonly number[]): string {
  return bytes.map((byte) => hex(byte, 2)).join(' ');
}

/** `A: X: Y: S:`, and on a 65816 `D: DB:`, each as wide as the chip has it. */
export function registerFields({ a, x, y, s, d, dbr }: RegisterValues, write = hex): string {
  const digits = d === undefined ? 2 : 4;
  const common = `A:${write(a, digits)} X:${write(x, digits)} Y:${write(y, digits)} S:${write(s, digits)}`;
  return d === undefined ? common : `${common} D:${write(d, 4)} DB:${write(dbr!, 2)}`;
}

/** What `H:` shows. */
export function dotOf(beam: Beam | undefined): number {
  return beam?.dot ?? Math.floor((beam?.clock ?? 0) / CLOCKS_PER_DOT);
}
