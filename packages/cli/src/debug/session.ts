import { setImmediate } from 'node:timers/promises';
import type { Debugger, Stop } from '@cpu65/tools';
import { print } from '../output.js';
import type { DebugIo } from './program-io.js';
import { stopText, whereText } from './views.js';

/** Few enough cycles that Ctrl-C is felt at once. */
const SLICE = 100_000;

/** One sitting at the debugger. */
export class Session {
  hasQuit = false;
  isRunning = false;
  private interrupted = false;

  /** @param maxCycles - The most that one command may run. */
  constructor(
    readonly debug: Debugger,
    private readonly io: DebugIo,
    private readonly maxCycles: number,
  ) {}

  /** Runs what `start` begins to its end, in slices, and says where that is. */
  async forward(start: (maxCycles: number) => Stop): Promise<void> {
    const { cpu } = this.debug.machine;
    const limit = cpu.cycles + this.maxCycles;
    const slice = (): number => Math.min(SLICE, limit - cpu.cycles);
    [this.isRunning, this.interrupted] = [true, false];
    try {
      let stop = start(slice());
      while (stop.reason === 'limit' && slice() > 0) {
        await setImmediate();
        if (this.interrupted) break;
        stop = this.debug.resume(slice());
      }
      this.report(stop);
    } finally {
      this.isRunning = false;
    }
  }

  /** Stops a `forward` at the end of its slice. */
  interrupt(): void {
    this.interrupted = this.isRunning;
  }

  report(stop: Stop): void {
    this.io.finishLine();
    const cause = stop.reason === 'limit' && this.interrupted ? 'Interrupted.\n' : stopText(stop, this.debug);
    print(cause + whereText(this.debug));
  }
}
