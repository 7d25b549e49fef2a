import { BREAK_AND_UNUSED, readCompactFlags } from '../flags.js';
import { addressIn } from './address-word.js';
import type { LineParts } from './line-parts.js';
import type { LogEntry } from './log-entry.js';

/** A place among a line's loose words. */
export interface Column {
  readonly side: 0 | 1;
  readonly index: number;
}

/** What one line cannot tell about its log, and the first few together can. */
export interface Layout {
  /** Where the address is, on lines with no `PC:`. */
  readonly address: Column | undefined;
  /** The columns that hold other numbers, which may come to look like an address. */
  readonly numbers: readonly Column[];
  /** A word that could as well be the address. */
  readonly rival: string | undefined;
  /** Whether `P:DC` is two flags rather than a byte. */
  readonly compactFlags: boolean;
  /** Whether `CYC:` is a video dot, as in older nestest logs. */
  readonly cycIsDot: boolean;
  readonly hUnit: LogEntry['hUnit'];
}

/** A decimal count. FCEUX puts a letter before those of frames, cycles and instructions. */
const COUNT = /^[fci#]?(\d+):?$/;
const LAST_DOT = 340;
const DOTS_PER_NES_CYCLE = 3;
/** Two cycles of six master clocks. */
const FEWEST_CLOCKS_IN_INSTRUCTION = 12;

export function layoutOf(sample: readonly LineParts[]): Layout {
  return {
    ...addressColumns(sample),
    compactFlags: hasCompactFlags(sample),
    cycIsDot: isCycDot(sample),
    hUnit: unitOfH(sample.map(({ entry }) => entry)),
  };
}

function addressColumns(sample: readonly LineParts[]): Pick<Layout, 'address' | 'numbers' | 'rival'> {
  const columns = ([0, 1] as const).flatMap((side) =>
    Array.from({ length: Math.max(0, ...sample.map(({ loose }) => loose[side].length)) }, (_, index) => {
      const words = sample.map(({ loose }) => loose[side][index] ?? '');
      const counts = words.map((word) => Number(COUNT.exec(word)?.[1]));
      const steps = stepsOf(counts);
      const isCount = counts.every((count) => count >= 0) && steps.every((step) => step >= 0);
      const isLineNumber = isCount && steps.every((step) => step <= 1);
      // Addresses that go up by one never pass from 9 to 10.
      const carries = isLineNumber && steps.some((step, i) => step === 1 && counts[i]! % 10 === 9);
      const hits = carries && steps.length > 2 ? 0 : words.filter(addressIn).length;
      return { side, index, hits, isCount, isLineNumber, example: words[0] };
    }),
  );
  const mostHits = Math.max(1, ...columns.map(({ hits }) => hits));
  const likely = columns.filter(({ hits }) => hits * 2 >= mostHits);
  const uncounted = likely.filter(({ isCount }) => !isCount);
  const unnumbered = likely.filter(({ isLineNumber }) => !isLineNumber);
  // Counts come before an address, and other forms of it, such as an offset in the file, after.
  const [address, rival] =
    uncounted.length > 0 ? [uncounted[0]] : (unnumbered.length > 0 ? unnumbered : likely).toReversed();
  const numbers = columns.filter(
    (column) => column !== address && (column.isCount || likely.includes(column)),
  );
  return { address, numbers, rival: rival?.example };
}

function hasCompactFlags(sample: readonly LineParts[]): boolean {
  // With every flag set, compact letters are the same as full ones.
  const mayBeCompact = ({ status, entry }: LineParts): boolean =>
    status === undefined ? (entry.p! | BREAK_AND_UNUSED) === 0xff : readCompactFlags(status) !== undefined;
  // The last line may be cut off, and so proves nothing unless it is the only one.
  const whole = sample.slice(0, Math.max(1, sample.length - 1));
  return (
    whole.every(mayBeCompact) &&
    sample.some((parts) => mayBeCompact(parts) && parts.status !== '' && parts.status !== 'DC')
  );
}

function isCycDot(sample: readonly LineParts[]): boolean {
  const key = sample[0]?.nesLineKey;
  if (key) return key === 'SL';
  const values = sample.map(({ cyc }) => (cyc?.width === 3 && cyc.value <= LAST_DOT ? cyc.value : NaN));
  if (values.some(Number.isNaN)) return false;
  const steps = stepsOf(values);
  if (steps.length === 0) return values[0] === 0;
  // Two cycles are the least that an instruction takes, and the dot starts again on each line.
  const isDots = (step: number): boolean => step < 0 || step >= 2 * DOTS_PER_NES_CYCLE;
  return steps.every(isDots) && (steps[0]! < 0 || steps[0]! % DOTS_PER_NES_CYCLE === 0);
}

function unitOfH(entries: readonly LogEntry[]): LogEntry['hUnit'] {
  if (entries[0]?.bits === 8) return 'dots';
  const values = entries.map(({ h }) => h ?? NaN);
  if (values.some((h) => h > LAST_DOT)) return 'clocks';
  const steps = stepsOf(values).filter((step) => step > 0);
  if (steps.length === 0) return undefined;
  return steps.some((step) => step < FEWEST_CLOCKS_IN_INSTRUCTION || step % 2 === 1) ? 'dots' : 'clocks';
}

function stepsOf(values: readonly number[]): number[] {
  return values.slice(1).map((value, i) => value - values[i]!);
}
