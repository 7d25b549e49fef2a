import type { LogLine, LogReader } from './log-reader.js';

/** The lines around a place in a log. */
export interface Excerpt {
  /** The last instructions before the logs part. */
  readonly before: readonly LogLine[];
  /** The line that differs or that the other log lacks. Absent if this log has ended. */
  readonly at: LogLine | undefined;
  readonly after: readonly LogLine[];
}

/** A place in a log, with the lines that led up to it. */
export class Cursor {
  at: LogLine | undefined;
  private before: LogLine[] = [];
  private readonly ahead: LogLine[] = [];
  /** What looking ahead ran into. It counts only when the cursor gets there. */
  private fault: { readonly error: unknown } | undefined;

  /** @param kept - How many earlier lines can be asked for. */
  constructor(
    readonly reader: LogReader,
    private readonly kept: number,
  ) {}

  /** Moves on if that needs no waiting. */
  advanceAtHand(): boolean {
    const next = this.ahead.shift() ?? (this.fault ? undefined : this.reader.nextAtHand());
    if (next) this.moveTo(next);
    return next !== undefined;
  }

  async advance(): Promise<void> {
    if (this.advanceAtHand()) return;
    if (this.fault) throw this.fault.error;
    this.moveTo(await this.reader.next());
  }

  /** Up to `count` lines on each side. */
  async excerpt(count: number): Promise<Excerpt> {
    while (this.at && !this.fault && this.ahead.length < count) {
      // An emulator that went wrong often leaves a broken line next. That must not hide the difference.
      const line = await this.reader.next().catch((error: unknown) => void (this.fault = { error }));
      if (!line) break;
      this.ahead.push(line);
    }
    return { before: this.lastLines(count), at: this.at, after: this.ahead.slice(0, count) };
  }

  private moveTo(next: LogLine | undefined): void {
    if (this.at) this.before.push(this.at);
    if (this.before.length > 2 * this.kept + 64) this.before = this.lastLines(this.kept);
    this.at = next;
  }

  private lastLines(count: number): LogLine[] {
    return this.before.slice(Math.max(0, this.before.length - count));
  }
}
