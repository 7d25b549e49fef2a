// How much time translating may take. It is earned by running, so that code which never repays it loses little.

/** Milliseconds to begin with, and the most that can be saved up. */
const FIRST = 100;
const MOST_SAVED = 200;

/** Milliseconds earned by a cycle: about an eighth of what the engine takes for one, and most if it was translated. */
const FOR_INTERPRETED = 0.5e-6;
const FOR_TRANSLATED = 3.5e-6;

/** The longest piece of work, before its last step. Compiling a finished region is a step of its own. */
const LONGEST_TURN = 1.5;

/** A turn that seems to take longer than this was held up by something else, such as another process. */
const MOST_CHARGED = 4;

/** Between two turns lie this many cycles or milliseconds, so that one frame of a host's holds only one or two. */
const REST_CYCLES = 100_000;
const REST_TIME = 2;

/** An AudioWorklet has no `performance`. */
const time = typeof performance === 'undefined' ? Date : performance;

export class Allowance {
  private milliseconds = FIRST;
  private rested = REST_CYCLES;
  private lastTurn = 0;

  /** @param wait - The cycles before the first turn. */
  constructor(private wait: number) {}

  earn(interpreted: number, translated: number): void {
    this.milliseconds = Math.min(
      MOST_SAVED,
      this.milliseconds + interpreted * FOR_INTERPRETED + translated * FOR_TRANSLATED,
    );
    this.rested += interpreted + translated;
    this.wait -= interpreted;
  }

  get hasTurn(): boolean {
    return (
      this.wait <= 0 &&
      this.milliseconds > 0 &&
      (this.rested >= REST_CYCLES || time.now() - this.lastTurn >= REST_TIME)
    );
  }

  /** Calls `step` until it returns false or the turn is over. */
  spend(step: () => boolean): void {
    const start = time.now();
    while (step() && time.now() - start < LONGEST_TURN);
    this.lastTurn = time.now();
    this.milliseconds -= Math.min(this.lastTurn - start, MOST_CHARGED);
    this.rested = 0;
  }
}
