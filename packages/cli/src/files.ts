import {
  accessSync,
  closeSync,
  constants,
  fstatSync,
  openSync,
  readSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { resolve } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { Cpu65Error } from '@cpu65/core';

const MIB = 1024 * 1024;

/** What `readInput` accepts. */
export interface InputLimits {
  /** The default is 64 MiB. */
  readonly maxBytes?: number;
  readonly allowEmpty?: boolean;
}

/** Reads a whole file. One that is missing, empty or too large gets an error that names it. */
export function readInput(
  path: string,
  { maxBytes = 64 * MIB, allowEmpty = false }: InputLimits = {},
): Uint8Array {
  const bytes = onFile(path, () => readUpTo(path, maxBytes));
  if (!bytes) throw new Cpu65Error(`${path}: the file is too large; the limit is ${sizeText(maxBytes)}`);
  if (bytes.length === 0 && !allowEmpty) throw new Cpu65Error(`${path}: the file is empty`);
  return bytes;
}

/** Writes a whole file. */
export function writeOutput(path: string, data: string | Uint8Array): void {
  onFile(path, () => writeFileSync(path, data));
}

/** Throws unless the path can be read. */
export function checkReadable(path: string): void {
  onFile(path, () => accessSync(path, constants.R_OK));
}

/** Whether writing to one path would destroy what the other holds or is about to, even through a link. */
export function isSameFile(first: string, second: string): boolean {
  const [one, other] = [first, second].map((path) =>
    onFile(path, () => statSync(path, { throwIfNoEntry: false, bigint: true })),
  );
  if (!one || !other) return resolve(first) === resolve(second);
  return one.isFile() && one.dev === other.dev && one.ino === other.ino;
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
