import { isUtf8 } from 'node:buffer';
import { fstatSync, readSync } from 'node:fs';
import { isatty } from 'node:tty';
import { Cpu65Error } from '@cpu65/core';
import type { ProgramIo } from '@cpu65/tools';
import { fileError } from './files.js';
import { errorCode, print, printableLines, printError, STDERR, STDIN, STDOUT, whenReady } from './output.js';

const BLOCK = 0x10000;
const MAX_KEPT_BYTES = 64 * 1024 * 1024;

/** Collects a stream's bytes, so that a program that prints them one at a time makes few system calls. */
class Batch {
  private pieces: Uint8Array[] = [];
  private size = 0;

  constructor(private readonly deliver: (bytes: Uint8Array) => void) {}

  add(bytes: Uint8Array): void {
    this.pieces.push(bytes);
    this.size += bytes.length;
    if (this.size >= BLOCK) this.flush();
  }

  flush(): void {
    if (this.pieces.length > 0) this.deliver(Buffer.concat(this.pieces));
    this.pieces = [];
    this.size = 0;
  }
}

/** Files and pipes get a program's bytes exactly. A terminal gets none that could take it over. */
function writerFor(
  descriptor: number,
  write: (data: string | Uint8Array) => void,
): (bytes: Uint8Array) => void {
  if (!isatty(descriptor)) return write;
  const decoder = new TextDecoder();
  return (bytes) => write(decoder.decode(bytes, { stream: true }).replace(/[^\r]+/g, printableLines));
}

/** How `StandardIo` treats the streams. */
export interface StandardIoOptions {
  /** Keeps standard output for `keptOutput`, and prints none of it. */
  readonly keepOutput?: boolean;
  /** Wraps each read that may have to wait. */
  readonly whileWaiting?: (read: () => number) => number;
}

/** Connects a program to this process's standard streams. */
export class StandardIo implements ProgramIo {
  private readonly batches: Record<'stdout' | 'stderr', Batch>;
  private readonly kept: Uint8Array[] = [];
  private keptBytes = 0;
  private input = new Uint8Array();

  constructor(
    readonly args: readonly string[],
    private readonly options: StandardIoOptions = {},
  ) {
    this.batches = {
      stdout: new Batch(options.keepOutput ? (bytes) => this.keep(bytes) : writerFor(STDOUT, print)),
      stderr: new Batch(writerFor(STDERR, printError)),
    };
  }

  read(maxBytes: number): Uint8Array {
    if (this.input.length === 0) this.input = this.readBlock();
    const bytes = this.input.subarray(0, maxBytes);
    this.input = this.input.subarray(bytes.length);
    return bytes;
  }

  write(stream: 'stdout' | 'stderr', bytes: Uint8Array): void {
    // The two streams often lead to the same place, so their order matters.
    this.batches[stream === 'stdout' ? 'stderr' : 'stdout'].flush();
    this.batches[stream].add(bytes);
  }

  flush(): void {
    this.batches.stdout.flush();
    this.batches.stderr.flush();
  }

  /** Standard output as text: UTF-8 if it is that, or else a character for each byte. */
  keptOutput(): string {
    const bytes = Buffer.concat(this.kept);
    return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
  }

  private keep(bytes: Uint8Array): void {
    this.keptBytes += bytes.length;
    if (this.keptBytes > MAX_KEPT_BYTES)
      throw new Cpu65Error('the program printed more than the 64 MiB that --json holds');
    this.kept.push(bytes);
  }

  private readBlock(): Uint8Array<ArrayBuffer> {
    this.flush(); // a prompt, perhaps
    const block = new Uint8Array(BLOCK);
    const read = (): number => whenReady(() => readSync(STDIN, block));
    const { whileWaiting } = this.options;
    try {
      return block.subarray(0, whileWaiting && !fstatSync(STDIN).isFile() ? whileWaiting(read) : read());
    } catch (error) {
      // Windows ends a pipe with this error.
      if (errorCode(error) === 'EOF') return new Uint8Array();
      throw fileError('standard input', error);
    }
  }
}
