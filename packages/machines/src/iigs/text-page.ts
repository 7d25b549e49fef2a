import { screenText } from '../screen-text.js';
import { AUXILIARY, SLOW_RAM } from './decode.js';
import { Switch, type Switches } from './switches.js';

/** The text page that the video would show, in 40 or 80 columns. */
export function textPage(memory: Uint8Array, switches: Switches): string {
  const page = SLOW_RAM + (switches.has(Switch.Page2) && !switches.has(Switch.Store80) ? 0x800 : 0x400);
  const wide = switches.has(Switch.Columns80);
  return screenText(wide ? 80 : 40, 24, (column, row) => {
    // Each 128 bytes hold one row from each third of the screen. In 80 columns, the even ones are auxiliary.
    const rowStart = page + (row & 7) * 0x80 + (row >> 3) * 40;
    const address = wide ? rowStart + (column >> 1) + (column & 1 ? 0 : AUXILIARY) : rowStart + column;
    return toAscii(memory[address]!, switches.has(Switch.AltCharacters));
  });
}

/** Inverse and flashing characters read as plain ones. Zero, an inverse `@`, is memory that was never written. */
function toAscii(code: number, altCharacters: boolean): number {
  if (code === 0) return 0x20;
  const character = code & (code >= 0x80 || altCharacters ? 0x7f : 0x3f);
  return character < 0x20 ? character + 0x40 : character;
}
