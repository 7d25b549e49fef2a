import { fstatSync, readSync } from 'node:fs';
import { isatty } from 'node:tty';
import { fileError } from './files.js';
import { errorCode, STDIN, whenReady } from './output.js';

const BLOCK = 0x10000;
const CTRL_C = 0x03;

/** Standard input for a running CPU, which cannot wait for the event loop. */
export class StandardInput {
  readonly isTerminal = isatty(STDIN);
  private readonly block = new Uint8Array(BLOCK);
  private unread: Uint8Array = new Uint8Array();
  private hasEnded = false;
  private keyboard: NodeJS.ReadStream | undefined;

  /** @param whileWaiting - Wraps each read that may have to wait. */
  constructor(private readonly whileWaiting: (read: () => number) => number) {}

  /** Whether `read` has to ask the system for more. */
  get isEmpty(): boolean {
    return this.unread.length === 0;
  }

  /** Waits for some bytes; none at the end. */
  read(maxBytes: number): Uint8Array {
    if (this.isEmpty && !this.hasEnded) {
      const read = (): number => whenReady(() => readSync(STDIN, this.block));
      this.fill(fstatSync(STDIN).isFile() ? read : () => this.whileWaiting(read));
    }
    const bytes = this.unread.subarray(0, maxBytes);
    this.unread = this.unread.subarray(bytes.length);
    return bytes;
  }

  /** Until `close`, reads do not block, and a terminal gives each key at once and does not echo it. */
  startPolling(): void {
    // Merely making this stream puts a pipe or terminal into non-blocking mode.
    const { stdin } = process;
    if (stdin.isTTY) this.keyboard = stdin.setRawMode(true);
  }

  /** Whether `read` would return at once. It needs `startPolling`. */
  poll(): boolean {
    if (this.isEmpty && !this.hasEnded) this.fill(() => readSync(STDIN, this.block));
    return !this.isEmpty || this.hasEnded;
  }

  close(): void {
    this.keyboard?.setRawMode(false);
    this.keyboard = undefined;
  }

  /** In raw mode Ctrl-C is only a key, so it has to be looked for even while the program reads nothing. */
  watchKeyboard(): void {
    if (this.keyboard && process.platform !== 'win32') this.fill(() => readSync(STDIN, this.block));
  }

  private fill(read: () => number): void {
    let bytes: Uint8Array = new Uint8Array();
    try {
      bytes = this.block.subarray(0, read());
    } catch (error) {
      if (errorCode(error) === 'EAGAIN') return;
      // Windows ends a pipe with this error.
      if (errorCode(error) !== 'EOF') throw fileError('standard input', error);
    }
    // After Ctrl-D, a terminal can be read again.
    this.hasEnded = bytes.length === 0 && (!this.isTerminal || this.keyboard !== undefined);
    if (this.keyboard && bytes.includes(CTRL_C)) process.kill(process.pid, 'SIGINT');
    else this.unread = Buffer.concat([this.unread, bytes]);
  }
}
