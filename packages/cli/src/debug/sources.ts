import { statSync, type Stats } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { Cpu65Error } from '@cpu65/core';
import { decodeText, type SourceLine } from '@cpu65/tools';
import { readInput } from '../files.js';
import { printableLines, printNote } from '../output.js';

export const NO_LINES =
  'no source lines are known; give --symbols a file from ld65 --dbgfile, wlalink -S -A or asar --symbols=wla';

/** Copying or unpacking a project writes its files a moment apart, in any order. */
const SAME_AGE_MS = 5000;

/** The text of source files, each read when it is first wanted. */
export class Sources {
  private readonly texts = new Map<string, string[] | Cpu65Error>();

  constructor(
    private readonly program: string,
    private readonly symbolFiles: readonly string[],
    private readonly folders: readonly string[],
  ) {
    const missing = folders.find((folder) => !statOf(folder)?.isDirectory());
    if (missing !== undefined) throw new Cpu65Error(`--source-dir: ${missing} is not a folder`);
  }

  /** For source that is in no file. */
  define(file: string, lines: readonly string[]): void {
    this.texts.set(file, lines.map(printableLines));
  }

  /** Fit to print. It throws if the file cannot be found or read. */
  linesOf(file: string): readonly string[] {
    const text = this.textIn(file);
    if (text instanceof Cpu65Error) throw text;
    return text;
  }

  /** One line without its indent, or nothing if it cannot be had. */
  textOf({ file, line }: SourceLine): string {
    const text = this.textIn(file);
    return text instanceof Cpu65Error ? '' : (text[line - 1]?.trim().replaceAll('\t', ' ') ?? '');
  }

  private textIn(file: string): string[] | Cpu65Error {
    try {
      if (!this.texts.has(file)) this.texts.set(file, this.read(file));
    } catch (error) {
      if (!(error instanceof Cpu65Error)) throw error;
      this.texts.set(file, error);
    }
    return this.texts.get(file)!;
  }

  private read(file: string): string[] {
    const path = file === this.program ? file : this.find(file);
    if (path === undefined || !statOf(path)?.isFile())
      throw new Cpu65Error(`the source file ${file} cannot be found; name its folder with --source-dir`);
    const built = Math.max(
      ...[this.program, ...this.symbolFiles].map((made) => statOf(made)?.mtimeMs ?? Infinity),
    );
    if (statOf(path)!.mtimeMs > built + SAME_AGE_MS)
      printNote(`${path} is newer than the program, so its lines may not match`);
    const text = decodeText(readInput(path, { allowEmpty: true }), path);
    return text.replace(/\n$/, '').split('\n').map(printableLines);
  }

  /**
   * A path is as the assembler was given it: from where that ran, which is usually at or above its output, and perhaps
   * on another computer. So folders are dropped from its front until it is found.
   */
  private find(file: string): string | undefined {
    const parts = file.split(/[\\/]/);
    const homes = [...this.symbolFiles, this.program].map((made) => dirname(made));
    const folders = [...homes, '.', ...homes.flatMap((home) => [join(home, '..'), join(home, '../..')])];
    const under = (some: readonly string[]): string[] =>
      parts.flatMap((_, dropped) => some.map((folder) => resolve(folder, parts.slice(dropped).join('/'))));
    return [...under(this.folders), ...under(folders)].find((path) => statOf(path)?.isFile());
  }
}

/** A path from a symbol file may be anything, even one that the system refuses. */
function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}
