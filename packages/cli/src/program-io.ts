import { isUtf8 } from 'node:buffer';
import { isatty } from 'node:tty';
import { Cpu65Error } from '@cpu65/core';
import type { ProgramIo } from '@cpu65/tools';
import { Outlet } from './outlet.js';
import { sleep, STDERR, STDOUT } from './output.js';
import type { StandardInput } from './standard-input.js';
import { terminalText } from './terminal-text.js';

/** Short enough that typing feels immediate, and long enough that a prompt takes next to no processor time. */
const IDLE_MILLISECONDS = 10;
const BLOCK = 0x10000;
const MAX_KEPT_BYTES = 64 * 1024 * 1024;

/** Collects a stream's bytes, so that a program that prints them one at a time makes few system calls. */
class Batch {
  private readonly pieces: Uint8Array[] = [];
  private size = 0;

  constructor(private readonly deliver: (bytes: Uint8Array) => void) {}

  add(bytes: Uint8Array): void {
    this.pieces.push(bytes);
    this.size += bytes.length;
    if (this.size >= BLOCK) this.flush();
  }

  flush(): void {
    if (this.pieces.length === 0) return;
    this.size = 0;
    this.deliver(Buffer.concat(this.pieces.splice(0)));
  }
}

/** How `StandardIo` treats the streams. */
export interface StandardIoOptions {
  /** Where the program's standard output goes. `kept` is for `keptOutput`. */
  readonly output: 'stdout' | 'stderr' | 'kept';
  /** Whether the program may rub out and draw on a terminal. */
  readonly mayEdit: boolean;
}

/** Connects a program to this process's standard streams. */
export class StandardIo implements ProgramIo {
  readonly outlets = { stdout: new Outlet(STDOUT), stderr: new Outlet(STDERR) };
  readonly isTerminal: boolean;
  /** Whether the cursor on standard error's terminal is in the middle of a line. */
  hasUnfinishedLine = false;
  private readonly batches: Record<'stdout' | 'stderr', Batch>;
  private readonly kept: Uint8Array[] = [];
  private keptBytes = 0;

  constructor(
    readonly args: readonly string[],
    private readonly input: StandardInput,
    { output, mayEdit }: StandardIoOptions,
  ) {
    this.isTerminal = input.isTerminal;
    const batchFor = (stream: typeof output): Batch =>
      new Batch(
        stream === 'kept' ? (bytes) => this.keep(bytes) : this.writerFor(this.outlets[stream], mayEdit),
      );
    this.batches = { stdout: batchFor(output), stderr: batchFor('stderr') };
  }

  read(maxBytes: number): Uint8Array {
    if (this.input.isEmpty) this.flush(); // a prompt, perhaps
    return this.input.read(maxBytes);
  }

  poll(isIdle: boolean): boolean {
    if (this.input.poll()) return true;
    this.flush();
    if (isIdle) sleep(IDLE_MILLISECONDS);
    return false;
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

  /** Files and pipes get a program's bytes exactly. A terminal gets none that could take it over. */
  private writerFor(outlet: Outlet, mayEdit: boolean): (bytes: Uint8Array) => void {
    if (!isatty(outlet.descriptor)) return (bytes) => outlet.write(bytes);
    const textOf = terminalText(mayEdit);
    return (bytes) => {
      const text = textOf(bytes);
      outlet.write(text);
      if (text !== '') this.hasUnfinishedLine = !text.endsWith('\n') && isatty(STDERR);
    };
  }
}
