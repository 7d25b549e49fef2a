import type { ProgramIo } from '@cpu65/tools';
import { print, printableLines, printError } from '../output.js';

/** A program's input and output while the debugger has the terminal: input from a file, and output made safe. */
export class DebugIo implements ProgramIo {
  private readonly decoders = { stdout: new TextDecoder(), stderr: new TextDecoder() };
  private unfinishedLine: typeof print | undefined;

  constructor(
    readonly args: readonly string[],
    private input: Uint8Array,
  ) {}

  read(maxBytes: number): Uint8Array {
    const bytes = this.input.subarray(0, maxBytes);
    this.input = this.input.subarray(bytes.length);
    return bytes;
  }

  write(stream: 'stdout' | 'stderr', bytes: Uint8Array): void {
    const text = printableLines(this.decoders[stream].decode(bytes, { stream: true }));
    if (text === '') return;
    const write = stream === 'stdout' ? print : printError;
    write(text);
    this.unfinishedLine = text.endsWith('\n') ? undefined : write;
  }

  /** Ends the program's last line, so that the debugger's next starts at the margin. */
  finishLine(): void {
    this.unfinishedLine?.('\n');
    this.unfinishedLine = undefined;
  }
}
