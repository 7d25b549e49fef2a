/** The symbol formats that give an address and then a name on each line. */
import { BANK_SIZE, LAST_ADDRESS } from '../address.js';
import type { InputFile, TextLine } from '../input-file.js';
import { quoted } from '../text/printable.js';
import type { SymbolFormat } from './symbol-format.js';
import type { SymbolEntry } from './symbol-table.js';

/** `pattern` has the groups `name`, `address` and perhaps `bank`. `example` shows a user what was expected. */
interface LineLayout {
  readonly pattern: RegExp;
  readonly example: string;
  readonly maxValue?: number;
}

function entryOn(file: InputFile, { text, line }: TextLine, layout: LineLayout): SymbolEntry {
  const { pattern, example, maxValue = LAST_ADDRESS } = layout;
  const groups = pattern.exec(text)?.groups;
  if (!groups) throw file.error(`expected a line like "${example}", found ${quoted(text)}`, line);
  const name = groups.name!;
  const address = parseInt(groups.bank ?? '0', 16) * BANK_SIZE + parseInt(groups.address!, 16);
  if (address > maxValue)
    throw file.error(`the address of ${quoted(name)} is out of range: it is past $FFFFFF`, line);
  return { name, address };
}

const VICE: LineLayout = {
  pattern: /^(?:al|add_label)\s+(?:c:)?\$?(?<address>[\da-f]+)\s+\.?(?<name>[^\s;]+)\s*(;|$)/i,
  example: 'al 00C000 .name',
  // ld65 and ACME list constants too, in 32 bits: -5 is FFFFFFFB.
  maxValue: 0xffffffff,
};

/** The file is a script for VICE's monitor, and may also set its breakpoints. */
const VICE_BREAKPOINT = /^(break|watch|trace)\s+[^\s=:]/i;

export const vice: SymbolFormat = {
  id: 'vice',
  recognizes: ({ sample }) => sample.some(({ text }) => /^(al|add_label)\s+(c:)?\$?[\da-f]/i.test(text)),
  read: (file) =>
    file
      .lines()
      .filter(({ text }) => !VICE_BREAKPOINT.test(text))
      .map((line) => entryOn(file, line, VICE))
      .filter(({ address }) => address <= LAST_ADDRESS),
};

const WLA: LineLayout = {
  pattern: /^(?<bank>[\da-f]+):(?<address>[\da-f]{1,4})\s+(?<name>[^\s;]+)\s*(;|$)/i,
  example: '00:8000 name',
};

const WLA_SECTION = /^\[([^\]]+)\]\s*(;|$)/;

export const wla: SymbolFormat = {
  id: 'wla',
  recognizes: ({ sample }) =>
    [WLA_SECTION, WLA.pattern].some((pattern) => pattern.test(sample[0]?.text ?? '')),
  read(file) {
    // The oldest files have labels alone, with no heading.
    let section = 'labels';
    return file.lines().flatMap((line) => {
      const heading = WLA_SECTION.exec(line.text)?.[1];
      section = heading?.trim().toLowerCase() ?? section;
      return !heading && section === 'labels' ? [entryOn(file, line, WLA)] : [];
    });
  },
};

const NOCASH: LineLayout = {
  pattern: /^(?<address>[\da-f]{6,8})\s+(?<name>[^\s;=:][^\s;]*|:\w+)\s*(;|$)/i,
  example: '00008000 name',
};

/** In a name's place, such as `.byt:0010`, these tell the debugger what kind of data is there. */
const NOCASH_MARKER = /^\.(\w{3}:[\da-f]+|arm|thumb|pool)$/i;

export const nocash: SymbolFormat = {
  id: 'nosns',
  recognizes: ({ sample }) => NOCASH.pattern.test(sample[0]?.text ?? ''),
  read: (file) =>
    file
      .lines()
      .map((line) => entryOn(file, line, NOCASH))
      .filter(({ name }) => !NOCASH_MARKER.test(name)),
};
