// Most hosts have one CPU of a kind. An engine that knows which can be compiled with that CPU's state and bus as
// constants, and is then faster by a fifth, or by far more if its bus is one of several closures.
import type { State } from './state.js';

/** A stay is counted in stretches of 2^20 cycles. */
export const STRETCH_BITS = 20;

/** After the first eviction, a CPU must run alone for this many stretches to settle. */
const FIRST_WAIT = 16;

/** @internal What generated code asks for the state that it was given. */
export interface Door {
  open(state: State): State;
}

/** @internal Decides which CPU, if any, an engine's code is compiled for. The last one to run is kept alive by this. */
export class Residence {
  /** V8 folds a call of a prototype's method into its caller, and recompiles the caller if the prototype changes. */
  readonly door = Object.create({ open: (state: State) => state }) as Door;

  private visitor: State | undefined = undefined;
  private settled = false;
  private stretch = 0;
  private stay = 0;
  private wait = 0;

  /** Makes the engine fit to run `state`, until some other CPU runs. */
  admit(state: State): void {
    if (state !== this.visitor) this.replaceVisitor(state);
    if (!this.settled) this.countStay(state);
  }

  private countStay(state: State): void {
    const stretch = state.clock >> STRETCH_BITS;
    if (stretch !== this.stretch) this.stay++;
    this.stretch = stretch;
    if (this.stay >= this.wait) this.settle(state);
  }

  // Apart from its callers, because a function that holds a closure allocates whenever it is called.
  private settle(state: State): void {
    this.settled = true;
    Object.setPrototypeOf(this.door, { open: () => state });
  }

  private replaceVisitor(state: State): void {
    this.visitor = state;
    this.stretch = state.clock >> STRETCH_BITS;
    this.stay = 0;
    if (!this.settled) return;
    this.settled = false;
    // Each change costs a recompilation, so they must grow rare.
    this.wait = Math.max(FIRST_WAIT, this.wait * 4);
    Object.setPrototypeOf(this.door, { open: (any: State) => any });
  }
}
