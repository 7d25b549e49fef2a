import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  lstatSync,
  openSync,
  readlinkSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { Cpu65Error } from '@cpu65/core';
import { fileId, inputAt, onFile } from './files.js';
import { STDERR, STDOUT, writeFully } from './output.js';

const COPY_BYTES = 2 ** 20;

/** One of a command's outputs. */
export interface OutputFile {
  write(data: string | Uint8Array): void;
}

/** An output that waits to take its place. */
interface Draft {
  /** As the user gave it. */
  readonly path: string;
  /** Where that leads, past any links. */
  readonly target: string;
  /** A file with no name, so that nothing is left of it however the process ends. */
  readonly descriptor: number;
}

/**
 * The files that a command writes. They appear whole and together at `commit`, and until then any old ones stay.
 * None may be an input or another output. A pipe or device has nothing to keep, and is written at once.
 */
export class OutputFiles {
  private readonly drafts: Draft[] = [];
  private readonly descriptors: number[] = [];

  /** Whether no file waits for `commit`. */
  get isEmpty(): boolean {
    return this.drafts.length === 0;
  }

  open(path: string): OutputFile {
    refuseInput(path);
    const descriptor = onFile(path, () => this.descriptorFor(path));
    return { write: (data) => onFile(path, () => writeFully(descriptor, data)) };
  }

  commit(): void {
    const { drafts } = this;
    const names = drafts.map(({ target }) => ({ fresh: nameBeside(target), old: nameBeside(target) }));
    const undo: (() => void)[] = [];
    const move = (from: string, to: string): void => {
      renameSync(from, to);
      undo.unshift(() => renameSync(to, from));
    };
    try {
      drafts.forEach((draft, index) => {
        refuseInput(draft.path);
        onFile(draft.path, () => copy(draft, names[index]!.fresh));
      });
      drafts.forEach(({ path, target }, index) =>
        onFile(path, () => {
          // Nothing can fail after the last one, so it replaces its old file in one step.
          if (index < drafts.length - 1 && fileId(target) !== undefined) move(target, names[index]!.old);
          move(names[index]!.fresh, target);
        }),
      );
      for (const { old } of names) rmSync(old, { force: true });
    } catch (error) {
      for (const step of undo) step();
      throw error;
    } finally {
      for (const { fresh } of names) rmSync(fresh, { force: true });
      this.close();
    }
  }

  /** Drops whatever has not been committed. */
  close(): void {
    this.drafts.length = 0;
    for (const descriptor of this.descriptors.splice(0)) closeSync(descriptor);
  }

  private descriptorFor(path: string): number {
    const id = fileId(path);
    // As with /dev/stdout. A new file in its place would cut off what else the stream carries.
    const stream = [STDOUT, STDERR].find((descriptor) => id !== undefined && id === fileId(descriptor));
    if (stream !== undefined) return stream;
    if (id === undefined && (existsSync(path) || /(^|[\\/])$/.test(path)))
      return this.own(openSync(path, 'w'));

    const target = followLinks(path);
    const rival = this.drafts.find(
      (draft) => draft.target === target || (id !== undefined && id === fileId(draft.target)),
    );
    if (rival) throw new Cpu65Error(`${path}: writing this would overwrite the output ${rival.path}`);
    if (id !== undefined) accessSync(target, constants.W_OK);
    const name = nameBeside(target);
    const descriptor = this.own(openSync(name, 'wx+', 0o600));
    rmSync(name);
    this.drafts.push({ path, target, descriptor });
    return descriptor;
  }

  private own(descriptor: number): number {
    this.descriptors.push(descriptor);
    return descriptor;
  }
}

/** Writes whole files, as `OutputFiles` does. One with no path is left out. */
export function writeOutputs(
  ...files: (readonly [path: string | undefined, data: string | Uint8Array])[]
): void {
  const outputs = new OutputFiles();
  try {
    const opened = files.map(([path]) => (path === undefined ? undefined : outputs.open(path)));
    files.forEach(([, data], index) => opened[index]?.write(data));
    outputs.commit();
  } finally {
    outputs.close();
  }
}

function refuseInput(path: string): void {
  const input = inputAt(path);
  if (input !== undefined) throw new Cpu65Error(`${path}: writing this would overwrite ${input}`);
}

/** Unlike `realpath`, it also follows a link to a file that does not exist yet. */
function followLinks(path: string): string {
  const folder = realpathSync.native(dirname(path));
  const place = join(folder, basename(path));
  const isLink = lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? followLinks(resolve(folder, readlinkSync(place))) : place;
}

/** In the same folder, because a rename cannot leave its file system. */
function nameBeside(target: string): string {
  return join(dirname(target), `.cpu65-${process.pid}-${Math.random().toString(36).slice(2)}`);
}

/** The copy gets the permissions of the file that it is to replace. */
function copy({ target, descriptor }: Draft, name: string): void {
  const destination = openSync(name, 'wx');
  try {
    const old = statSync(target, { throwIfNoEntry: false });
    if (old) fchmodSync(destination, old.mode & 0o777);
    const block = new Uint8Array(COPY_BYTES);
    for (let done = 0, count; (count = readSync(descriptor, block, 0, COPY_BYTES, done)) > 0; done += count)
      writeFully(destination, block.subarray(0, count));
  } finally {
    closeSync(destination);
  }
}
