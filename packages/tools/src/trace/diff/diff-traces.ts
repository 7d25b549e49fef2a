import type { TraceFormat } from '../format.js';
import { builtInTraceFormats } from '../formats/built-in.js';
import { FieldComparison, logFields, type FieldDifference, type LogField } from './fields.js';
import { LogReader, type LogLine, type LogSource } from './log-reader.js';

/** What {@link diffTraces} compares and keeps. */
export interface TraceDiffOptions {
  /** How many instructions to keep on each side of the difference. The default is 3. */
  readonly context?: number;
  /** Fields to leave out. */
  readonly ignore?: readonly LogField[];
  /** Also compare `v` and `h`, which emulators count in different units and sample at different moments. */
  readonly video?: boolean;
  /** Formats whose `readLine` is tried before the emulators' layouts. The default is those built in. */
  readonly formats?: readonly TraceFormat[];
}

/** One log's part in a {@link TraceDiff}. */
export interface TraceDiffSide {
  readonly name: string;
  /** The last instructions before the logs part. */
  readonly before: readonly LogLine[];
  /** The line that differs or that the other log lacks. Absent if this log has ended. */
  readonly at: LogLine | undefined;
  readonly after: readonly LogLine[];
  /** Lines passed over as headings, notes or the work of another processor. */
  readonly skippedLines: number;
}

/** Where two logs part, if they do. */
export interface TraceDiff {
  /** `length` means that they agree until one ends and the other goes on. */
  readonly outcome: 'same' | 'different' | 'length';
  /** The number of instructions that both logs show and that agree. */
  readonly matched: number;
  /** The fields that both logs give and that were compared. */
  readonly compared: readonly LogField[];
  readonly differences: readonly FieldDifference[];
  readonly left: TraceDiffSide;
  readonly right: TraceDiffSide;
}

/**
 * Finds the first instruction at which two logs differ. It reads the logs of nestest, bsnes-plus, ares and Mesen2
 * and compares fields, never text. Memory does not grow with the logs.
 *
 * @example
 * ```ts
 * import { diffTraces } from '@cpu65/tools';
 *
 * const log = (name: string, text: string) => ({ name, chunks: [new TextEncoder().encode(text)] });
 * const { differences } = await diffTraces(
 *   log('bsnes', '008000 sei  A:0000 X:0000 Y:0000 S:01ff D:0000 DB:00 ..1B.I.. V:  0 H: 46'),
 *   log('mine', '008000  SEI  A:0000 X:0000 Y:0000 S:01FD D:0000 DB:00 P:34'),
 * );
 * console.log(differences); // [{ field: 's', left: '$01FF', right: '$01FD' }]
 * ```
 */
export async function diffTraces(
  leftSource: LogSource,
  rightSource: LogSource,
  { context = 3, ignore = [], video = false, formats = builtInTraceFormats }: TraceDiffOptions = {},
): Promise<TraceDiff> {
  const unwanted: readonly LogField[] = video ? ignore : [...ignore, 'v', 'h'];
  const comparison = new FieldComparison(logFields.filter((field) => !unwanted.includes(field)));
  const lineReaders = formats.flatMap(({ readLine }) => readLine ?? []);
  const left = new Cursor(leftSource.name, new LogReader(leftSource, lineReaders), context);
  const right = new Cursor(rightSource.name, new LogReader(rightSource, lineReaders), context);
  try {
    const { matched, differences } = await advanceWhileEqual(left, right, comparison);
    // What one log says it omitted at its end, the other may spell out.
    while (left.at && !right.at && left.at.instruction <= right.reader.instructions) await left.advance();
    while (right.at && !left.at && right.at.instruction <= left.reader.instructions) await right.advance();
    return {
      outcome: differences.length > 0 ? 'different' : left.at || right.at ? 'length' : 'same',
      matched,
      compared: logFields.filter((field) => comparison.compared.has(field)),
      differences,
      left: await left.finish(),
      right: await right.finish(),
    };
  } finally {
    await Promise.all([left.reader.close(), right.reader.close()]);
  }
}

async function advanceWhileEqual(
  left: Cursor,
  right: Cursor,
  comparison: FieldComparison,
): Promise<{ matched: number; differences: FieldDifference[] }> {
  let matched = 0;
  await left.advance();
  await right.advance();
  while (left.at && right.at) {
    // A log that omits instructions gets ahead, and waits for the other.
    const lead = left.at.instruction - right.at.instruction;
    if (lead === 0) {
      const differences = comparison.differences(left.at.entry, right.at.entry);
      if (differences.length > 0) return { matched, differences };
      matched++;
    }
    if (lead <= 0 && !left.advanceAtHand()) await left.advance();
    if (lead >= 0 && !right.advanceAtHand()) await right.advance();
  }
  return { matched, differences: [] };
}

/** A place in a log, with the lines that led up to it. */
class Cursor {
  at: LogLine | undefined;
  private before: LogLine[] = [];

  constructor(
    private readonly name: string,
    readonly reader: LogReader,
    private readonly context: number,
  ) {}

  advanceAtHand(): boolean {
    const next = this.reader.nextAtHand();
    if (next) this.moveTo(next);
    return next !== undefined;
  }

  async advance(): Promise<void> {
    this.moveTo(await this.reader.next());
  }

  async finish(): Promise<TraceDiffSide> {
    const { name, at, reader } = this;
    const after: LogLine[] = [];
    while (at && after.length < this.context) {
      // An emulator that went wrong often leaves a broken line next. That must not hide the difference.
      const line = await reader.next().catch(() => undefined);
      if (!line) break;
      after.push(line);
    }
    return { name, before: this.lastLines(), at, after, skippedLines: reader.skippedLines };
  }

  private moveTo(next: LogLine | undefined): void {
    if (this.at) this.before.push(this.at);
    if (this.before.length > 2 * this.context + 64) this.before = this.lastLines();
    this.at = next;
  }

  private lastLines(): LogLine[] {
    return this.before.slice(Math.max(0, this.before.length - this.context));
  }
}
