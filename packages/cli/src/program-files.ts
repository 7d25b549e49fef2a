import { variants } from '@cpu65/core/container';
import {
  MAX_FILE_BYTES,
  readProgram,
  readSymbols,
  SymbolTable,
  type Program,
  type ReadProgramOptions,
} from '@cpu65/tools';
import { programFormats, symbolFormats } from '@cpu65/tools/plugin';
import type { Container } from 'inversify';
import { readInput } from './files.js';
import { printError, printNote, printableLines } from './output.js';

/** Reads a program in any registered format. Pass `bytes` if the file has been read already. */
export function loadProgram(
  file: string,
  container: Container,
  options: Pick<ReadProgramOptions, 'at' | 'format' | 'variant' | 'machine'>,
  bytes: Uint8Array = readInput(file, { maxBytes: MAX_FILE_BYTES }),
): Program {
  const registered = { variants: variants.all(container), formats: programFormats.all(container) };
  return readProgram(bytes, { ...options, ...registered, file });
}

/** Says so if `--at` had no effect, which also shows up a raw image that was taken for another format. */
export function noteUnusedAt(file: string, { format, segments }: Program, at: number | undefined): void {
  if (at === undefined || format === 'source' || segments.some(({ address }) => address === at)) return;
  const cause = `${file} is read as ${format}, which has its own addresses`;
  printError(
    printableLines(`cpu65: note: --at is ignored: ${cause}; --format raw loads its bytes as they are\n`),
  );
}

/** Commander's parser for `--symbols`, which may be given any number of times. */
export function collectFiles(file: string, earlier: readonly string[] = []): string[] {
  return [...earlier, file];
}

/** The program's own symbols, and those in the files that `--symbols` names. */
export function loadSymbols(
  files: string | readonly string[] | undefined,
  container: Container,
  program: Program,
): SymbolTable {
  const formats = symbolFormats.all(container);
  const tables = [files ?? []].flat().map((file) => {
    const bytes = readInput(file, { maxBytes: MAX_FILE_BYTES, allowEmpty: true });
    return readSymbols(bytes, { file, formats, program, onNote: printNote });
  });
  return SymbolTable.merge(program.symbols ? [program.symbols, ...tables] : tables);
}
