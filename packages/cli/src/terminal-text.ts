import { printableLines } from './output.js';

/* eslint-disable no-control-regex -- these are about control characters */
const RETURN = /(\r)/;
/** Also bell, backspace, and the sequences that move the cursor, erase and set colours. None makes a terminal answer. */
const EDITING = /([\r\x07\b]|\x1b\[[\d;]{0,32}[A-HJKfm])/;
const UNFINISHED_SEQUENCE = /\x1b(\[[\d;]{0,32})?$/;
/* eslint-enable no-control-regex */

/**
 * Turns a program's bytes, piece by piece, into text that cannot take over a terminal.
 *
 * @param mayEdit - Whether the program talks to its user, and so may rub out and draw.
 */
export function terminalText(mayEdit: boolean): (bytes: Uint8Array) => string {
  const decoder = new TextDecoder();
  let held = '';
  return (bytes) => {
    const text = held + decoder.decode(bytes, { stream: true });
    held = (mayEdit && UNFINISHED_SEQUENCE.exec(text)?.[0]) || '';
    return text
      .slice(0, text.length - held.length)
      .split(mayEdit ? EDITING : RETURN)
      .map((part, index) => (index % 2 === 1 ? part : printableLines(part)))
      .join('');
  };
}
