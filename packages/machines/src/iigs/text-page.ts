import type { VideoMode } from '@cpu65/iigs';
import { screenText } from '../screen-text.js';

const AUXILIARY = 0x10000;

/** The text page that the video would show, in 40 or 80 columns. */
export function textPage(slowRam: Uint8Array, { page2, columns80, altCharacters }: VideoMode): string {
  return screenText(columns80 ? 80 : 40, 24, (column, row) => {
    // Each 128 bytes hold one row from each third of the screen. In 80 columns, the even ones are auxiliary.
    const rowStart = (page2 ? 0x800 : 0x400) + (row & 7) * 0x80 + (row >> 3) * 40;
    const address = columns80 ? rowStart + (column >> 1) + (column & 1 ? 0 : AUXILIARY) : rowStart + column;
    return toAscii(slowRam[address]!, altCharacters);
  });
}

/** Inverse and flashing characters read as plain ones. Zero, an inverse `@`, is memory that was never written. */
function toAscii(code: number, altCharacters: boolean): number {
  if (code === 0) return 0x20;
  const character = code & (code >= 0x80 || altCharacters ? 0x7f : 0x3f);
  return character < 0x20 ? character + 0x40 : character;
}
