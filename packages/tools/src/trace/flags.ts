import type { RegisterValues, Variant, Widths } from '@cpu65/core';
import { widthsOn } from '../widths.js';

/** Bits 4 and 5 of P, which hold no flag on the 8-bit chips or in emulation mode. */
export const BREAK_AND_UNUSED = 0x30;

/** What each bit is called, from bit 7 down, on a 65816 in native mode. */
export const NATIVE_FLAGS = 'NVMXDIZC';

const FLAG_WORD = /^[n._-][v._-][mur01._-][xb01._-][d._-][i._-][z._-][c._-]$/i;
const WITHOUT_BITS_4_AND_5 = /^[n.][v.][d.][i.][z.][c.]$/i;
const SET_FLAGS_ONLY = /^(N)?(V)?(?:(M)|-)?(?:(X)|-)?(D)?(I)?(Z)?(C)?$/;

/** P as eight letters from `names`: upper case for a set flag, and lower case or `clear` for the others. */
export function flagLetters(p: number, names: string, clear?: string): string {
  let letters = '';
  for (let i = 0; i < 8; i++) letters += p & (0x80 >> i) ? names[i] : (clear ?? names[i]!.toLowerCase());
  return letters;
}

/** The value of such letters in any emulator's spelling, or `undefined` if they are something else. */
export function readFlagLetters(letters: string): number | undefined {
  if (WITHOUT_BITS_4_AND_5.test(letters))
    return readFlagLetters(`${letters.slice(0, 2)}--${letters.slice(2)}`);
  if (!FLAG_WORD.test(letters)) return undefined;
  let p = 0;
  for (let i = 0; i < 8; i++) {
    const code = letters.charCodeAt(i);
    // Of the characters that FLAG_WORD allows, `1` and the capitals are the ones between `0` and `_`.
    p = (p << 1) | (code > 0x30 && code < 0x5f ? 1 : 0);
  }
  return p;
}

/** The value of Mesen's compact flags, such as `MXI` or `--I`, which leave out those that are clear. */
export function readCompactFlags(letters: string): number | undefined {
  return SET_FLAGS_ONLY.exec(letters)
    ?.slice(1)
    .reduce((p, letter) => (p << 1) | (letter ? 1 : 0), 0);
}

/** The register widths that hold for these values of P and E. */
export function widthsIn({ p, e }: RegisterValues, variant: Variant): Widths {
  return widthsOn(variant, { m: p & 0x20 ? 8 : 16, x: p & 0x10 ? 8 : 16, emulation: e !== 0 });
}
