import type { Variant, Width } from '@cpu65/core';
import type { Cursor } from './cursor.js';
import type { Expression } from './expression.js';
import type { Registers } from './instruction-set.js';
import type { Output } from './output.js';

/** What one line leaves for the next. */
export interface AssemblerState {
  readonly output: Output;
  /** All that `.setcpu` can name. */
  readonly variants: readonly Variant[];
  readonly registers: Registers;
  variant: Variant;
  /** The variant that the source last asked for, if it has. */
  requested?: Variant;
  widths: { m: Width; x: Width };
  /** Whether REP and SEP change `widths`. */
  smart: boolean;
}

/** What an instruction or directive is assembled with. */
export interface LineContext {
  readonly state: AssemblerState;
  readonly cursor: Cursor;
  /** Reads the expression that comes next. */
  expression(): Expression;
}
