import { InputFile } from '../input-file.js';
import { quoted } from '../text/printable.js';
import { assignments } from './assignments.js';
import { nocash, vice, wla } from './label-lists.js';
import type { SymbolFormat } from './symbol-format.js';
import { SymbolTable } from './symbol-table.js';

export const builtInSymbolFormats: readonly SymbolFormat[] = [vice, assignments, wla, nocash];

/** Settings for {@link readSymbols}. */
export interface ReadSymbolsOptions {
  /** The file's name, for error messages. */
  readonly file?: string;
  /** The formats to choose from, of which a later one has the first say. The default is those built in. */
  readonly formats?: readonly SymbolFormat[];
}

/**
 * Reads a VICE, WLA or no$sns symbol file, or a list of assignments, told apart by content. It may be empty.
 *
 * @throws {@link FileError} with the file, line and cause, for one that is damaged or too large.
 * @example
 * ```ts
 * import { readSymbols } from '@cpu65/tools';
 *
 * const symbols = readSymbols(new TextEncoder().encode('al 00C000 .reset\n'));
 * console.log(symbols.nameAt(0xc000));
 * ```
 */
export function readSymbols(bytes: Uint8Array, options: ReadSymbolsOptions = {}): SymbolTable {
  const { formats = builtInSymbolFormats } = options;
  const file = new InputFile(bytes, options.file);
  const format = formats.findLast((candidate) => candidate.recognizes(file));
  if (format) return new SymbolTable(format.read(file));
  const [first] = file.lines();
  if (!first) return new SymbolTable();
  const known = formats.map(({ id }) => id).join(', ');
  throw file.error(`${quoted(first.text)} is in no known symbol format (${known})`, first.line);
}
