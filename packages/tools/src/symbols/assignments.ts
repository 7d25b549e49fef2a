import type { InputFile, TextLine } from '../input-file.js';
import { quoted } from '../text/printable.js';
import { parseNumber } from '../text/number.js';
import type { SymbolFormat } from './symbol-format.js';
import type { SymbolEntry } from './symbol-table.js';

/** ACME puts `!addr` before the names that it knows to be addresses. */
const ASSIGNMENT = /^(?:!addr\s+)?(?<name>[^\s=:;]+)(?:\s*:?=|:?\s+\.?equ\s)(?<value>[^;]*)/i;

/** Assemblers list all their constants: negative numbers, fractions, strings, lists and truth values too. */
const NO_ADDRESS = /^([-+~"'([{#<>]|[$%]?[\da-f]*\.[\da-f]|\d+e[-+]?\d+$|[a-z_?])/i;

function entriesOn(file: InputFile, { text, line }: TextLine): SymbolEntry[] {
  const groups = ASSIGNMENT.exec(text)?.groups;
  if (!groups) throw file.error(`expected a line like "name = $1234", found ${quoted(text)}`, line);
  const value = groups.value!.trim();
  const address = parseNumber(value);
  if (address !== undefined) return address > 0xffffff ? [] : [{ name: groups.name!, address }];
  if (NO_ADDRESS.test(value)) return [];
  throw file.error(`${quoted(value)} is not a number`, line);
}

export const assignments: SymbolFormat = {
  id: 'assignments',
  recognizes: ({ sample }) => ASSIGNMENT.test(sample[0]?.text ?? ''),
  read: (file) => file.lines().flatMap((line) => entriesOn(file, line)),
};
