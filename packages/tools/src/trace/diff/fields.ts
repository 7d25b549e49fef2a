import { hex } from '@cpu65/core';
import { BREAK_AND_UNUSED, flagLetters, NATIVE_FLAGS } from '../flags.js';
import { bytesText } from '../formats/columns.js';
import type { LogEntry } from './log-entry.js';

/** Everything that two logs can differ in, in the order of a report. */
export const logFields = [
  'pc',
  'bytes',
  'a',
  'x',
  'y',
  's',
  'd',
  'dbr',
  'p',
  'e',
  'cycles',
  'dot',
  'v',
  'h',
] as const;

/** One of {@link logFields}. */
export type LogField = (typeof logFields)[number];

/** A field that differs, with its two values written out. */
export interface FieldDifference {
  readonly field: LogField;
  readonly left: string;
  readonly right: string;
  /** For `p`, the letters of the flags that differ. */
  readonly flags?: string;
}

/** Compares pairs of entries in the fields that both give, and remembers which those were. */
export class FieldComparison {
  readonly compared = new Set<LogField>();
  /** Emulators start their cycle counts at different values, so each is measured from its first. */
  private firstCycles: readonly [number, number] | undefined;

  constructor(private readonly fields: readonly LogField[]) {}

  differences(left: LogEntry, right: LogEntry): FieldDifference[] {
    const found: FieldDifference[] = [];
    for (const field of this.fields) {
      if (left[field] === undefined || right[field] === undefined) continue;
      this.compared.add(field);
      const difference = this.differenceIn(field, left, right);
      if (difference) found.push(difference);
    }
    return found;
  }

  private differenceIn(field: LogField, left: LogEntry, right: LogEntry): FieldDifference | undefined {
    switch (field) {
      case 'bytes':
        return differenceInBytes(left.bytes!, right.bytes!);
      case 'p':
        return differenceInFlags(left, right);
      case 'cycles': {
        const [leftStart, rightStart] = (this.firstCycles ??= [left.cycles!, right.cycles!]);
        const [leftRun, rightRun] = [left.cycles! - leftStart, right.cycles! - rightStart];
        return leftRun === rightRun ? undefined : { field, left: `+${leftRun}`, right: `+${rightRun}` };
      }
      case 'e':
      case 'dot':
      case 'v':
      case 'h':
        if (left[field] === right[field]) return undefined;
        return { field, left: String(left[field]), right: String(right[field]) };
      default: {
        const digits = digitsOf(field, left.bits === 16 && right.bits === 16);
        if (((left[field]! ^ right[field]!) & ((1 << (4 * digits)) - 1)) === 0) return undefined;
        return { field, left: `$${hex(left[field]!, digits)}`, right: `$${hex(right[field]!, digits)}` };
      }
    }
  }
}

/** Beside an 8-bit log, only what an 8-bit chip has is compared. */
function digitsOf(field: LogField, wide: boolean): number {
  if (field === 'pc') return wide ? 6 : 4;
  return wide && field !== 'dbr' ? 4 : 2;
}

/** Emulators disagree on whether BRK's second byte is part of it, so only the bytes that both show count. */
function differenceInBytes(left: readonly number[], right: readonly number[]): FieldDifference | undefined {
  if (left.every((byte, i) => i >= right.length || byte === right[i])) return undefined;
  return { field: 'bytes', left: bytesText(left), right: bytesText(right) };
}

function differenceInFlags(left: LogEntry, right: LogEntry): FieldDifference | undefined {
  const ignored = left.bits === 8 || right.bits === 8 ? BREAK_AND_UNUSED : 0;
  const changed = (heldFlags(left) ^ heldFlags(right)) & ~ignored;
  if (changed === 0) return undefined;
  const flags = flagLetters(changed, NATIVE_FLAGS, '');
  return { field: 'p', left: `$${hex(left.p!, 2)}`, right: `$${hex(right.p!, 2)}`, flags };
}

/** In emulation mode M and X are 1, whatever a log shows in their places. */
function heldFlags({ p, e }: LogEntry): number {
  return e === 1 ? p! | BREAK_AND_UNUSED : p!;
}
