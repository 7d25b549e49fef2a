import { accessSync, closeSync, constants, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { Cpu65Error } from '@cpu65/core';
import { loadedModules } from './loaded-modules.js';
import { STDIN, STDOUT } from './output.js';

const MIB = 1024 * 1024;

/** The role of a `--plugin` file. */
export const PLUG_IN = 'a plug-in';

/** The role of each file that this command has read, by `fileId`. */
const inputs = new Map<string, string>();

/** What `readInput` accepts. */
export interface InputLimits {
  /** The default is 64 MiB. */
  readonly maxBytes?: number;
  readonly allowEmpty?: boolean;
  /** What to call the file if an output would replace it. */
  readonly role?: string;
}

/** Reads a whole file. One that is missing, empty or too large gets an error that names it. */
export function readInput(
  path: string,
  { maxBytes = 64 * MIB, allowEmpty = false, role }: InputLimits = {},
): Uint8Array {
  checkReadable(path, role);
  const bytes = onFile(path, () => readUpTo(path, maxBytes));
  if (!bytes) throw new Cpu65Error(`${path}: the file is too large; the limit is ${sizeText(maxBytes)}`);
  if (bytes.length === 0 && !allowEmpty) throw new Cpu65Error(`${path}: the file is empty`);
  return bytes;
}

/** Throws unless the path can be read, and from now on keeps every output from replacing it. */
export function checkReadable(path: string, role = 'a file that the command reads'): void {
  onFile(path, () => accessSync(path, constants.R_OK));
  const id = fileId(path);
  if (id === undefined) return;
  if (id === fileId(STDOUT)) throw new Cpu65Error(`${path}: this input is also the standard output`);
  inputs.set(id, role);
}

/** What to call the input that `path` leads to, if it leads to one. */
export function inputAt(path: string): string | undefined {
  const id = fileId(path);
  if (id === undefined) return undefined;
  if (inputs.has(id)) return inputs.get(id);
  if (id === fileId(STDIN)) return 'standard input';
  const isImported =
    [...inputs.values()].includes(PLUG_IN) && loadedModules().some((file) => fileId(file) === id);
  return isImported ? 'a module that the command has loaded' : undefined;
}

/** Starts a new command, which has read nothing yet. */
export function forgetInputs(): void {
  inputs.clear();
}

/** The same for every link and descriptor that leads to one regular file. Anything else has none. */
export function fileId(file: string | number): string | undefined {
  const stats = onFile(String(file), () =>
    typeof file === 'number'
      ? fstatSync(file, { bigint: true })
      : statSync(file, { throwIfNoEntry: false, bigint: true }),
  );
  return stats?.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
}

/** Turns a failed system call into `path: no such file or directory`. Other errors pass through. */
export function fileError(path: string, cause: unknown): unknown {
  const [, reason] = getSystemErrorMap().get((cause as NodeJS.ErrnoException).errno ?? 0) ?? [];
  if (reason === undefined) return cause;
  return new Cpu65Error(`${path}: ${reason.replace('illegal operation on', 'it is')}`, { cause });
}

/** Runs file operations, with `fileError` applied to what they throw. */
export function onFile<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw fileError(path, error);
  }
}

function readUpTo(path: string, maxBytes: number): Uint8Array | undefined {
  const descriptor = openSync(path, 'r');
  try {
    if (fstatSync(descriptor).size > maxBytes) return undefined;
    // Pipes and devices have no size, so the count is kept while reading too.
    const chunks: Uint8Array[] = [];
    const buffer = new Uint8Array(MIB);
    for (let total = 0; total <= maxBytes;) {
      const count = readSync(descriptor, buffer);
      if (count === 0) return new Uint8Array(Buffer.concat(chunks));
      chunks.push(buffer.slice(0, count));
      total += count;
    }
    return undefined;
  } finally {
    closeSync(descriptor);
  }
}

function sizeText(bytes: number): string {
  return bytes % MIB === 0 ? `${bytes / MIB} MiB` : `${bytes} bytes`;
}
