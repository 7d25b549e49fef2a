import { Cpu65Error } from '@cpu65/core';
import { InputFile } from '../input-file.js';
import { findByName, unknownName } from '../named.js';
import type { Program } from '../program.js';
import { ines } from './ines.js';
import { intelHex } from './intel-hex.js';
import { omf } from './omf.js';
import { prg } from './prg.js';
import type { LoadOptions, ProgramFormat } from './program-format.js';
import { raw } from './raw.js';
import { sRecord } from './s-record.js';
import { sfc } from './sfc.js';
import { sim65 } from './sim65.js';
import { source } from './source.js';

/** Those with the surest signs come last, because a later format has the first say. */
export const builtInProgramFormats: readonly ProgramFormat[] = [
  raw,
  source,
  prg,
  sfc,
  sRecord,
  intelHex,
  omf,
  ines,
  sim65,
];

/** Settings for {@link readProgram}. */
export interface ReadProgramOptions extends LoadOptions {
  /** The file's name, for error messages. Its extension counts where the content settles nothing. */
  readonly file?: string;
  /** The id of the format to read it as, whatever it looks like. */
  readonly format?: string;
  /** The formats to choose from, of which a later one has the first say. The default is those built in. */
  readonly formats?: readonly ProgramFormat[];
}

/**
 * Reads a raw, PRG, Intel HEX, S-record, sim65, iNES or SNES file, or assembly source, told apart by content.
 *
 * @throws {@link FileError} with the file, line and cause, for one that is damaged or too large.
 * @example
 * ```ts
 * import { readProgram } from '@cpu65/tools';
 *
 * const bytes = new TextEncoder().encode(':02040000A90150\n:00000001FF\n');
 * const { format, segments } = readProgram(bytes, { file: 'demo.hex' });
 * console.log(format, segments);
 * ```
 */
export function readProgram(bytes: Uint8Array, options: ReadProgramOptions = {}): Program {
  const file = new InputFile(bytes, options.file);
  const { at = 0 } = options;
  if (!Number.isInteger(at) || at < 0) throw file.error(`${at} is not an address`);
  if (bytes.length === 0) throw file.error('the file is empty');
  return formatOf(file, options).read(file, options);
}

function formatOf(file: InputFile, options: ReadProgramOptions): ProgramFormat {
  const { format: name, formats = builtInProgramFormats } = options;
  if (name !== undefined) {
    const named = findByName(formats, name);
    if (!named) throw new Cpu65Error(unknownName('program format', name, formats));
    return named;
  }
  return (
    formats.findLast((format) => format.recognizes(file, options)) ??
    formats.findLast(({ extensions }) => extensions?.includes(file.extension)) ??
    raw
  );
}
