import type { DecimalRules } from '../operations/registers.js';
import type { Specializer } from './specializer.js';

/** What the compiler makes from a variant's definition, to run a state of type `S`. */
export interface EngineOf<S> {
  readonly id: string;
  /** @internal */
  readonly decimal: DecimalRules;
  /** @internal How many cycles old the pin levels are that an interrupt poll sees. */
  readonly pollDelay: number;
  /** @internal For each position, the number of the routine that runs it; 0 where there is no such cycle. */
  readonly cycleTable: Uint16Array;
  /** @internal The opcodes that jump, branch, call or interrupt. */
  readonly canLoop: readonly number[];
  /** @internal The halted sequences that are core's own, and so do nothing but an idle cycle at PC until woken. */
  readonly idleHalts: readonly number[];
  /** @internal The opcodes as a packed tree, for the recompiler, which has its own for the built-in chips. */
  readonly tree?: string;
  /** @internal */
  readonly specializer: Specializer;
  /**
   * @internal Runs one instruction, and may go on while `clock` is below `limit` and no trap is due. `specializer`
   * must have admitted `s`.
   */
  run(s: S): void;
  /** @internal Runs one instruction. */
  step(s: S): void;
  /** @internal Runs one whole sequence. */
  enter(s: S, sequence: number): void;
  /** @internal Runs the cycle at `position`. */
  tick(s: S): void;
}
