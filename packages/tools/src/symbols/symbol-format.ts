import type { InputFile } from '../input-file.js';
import type { SymbolEntry } from './symbol-table.js';

/** A kind of symbol file. A plug-in adds one through the `symbolFormats` registry. */
export interface SymbolFormat {
  readonly id: string;
  /** Whether the content is of this kind, even if it is damaged further on. */
  recognizes(file: InputFile): boolean;
  /** Throws `file.error(…)` for a file that is damaged. */
  read(file: InputFile): SymbolEntry[];
}
