// How much time translating may take. It is earned by running, so that code which never repays it loses little.

/** Milliseconds to begin with, and the most that can be saved up. */
const FIRST = 40;
const MOST_SAVED = 200;

/** Milliseconds earned by a cycle: about a tenth of what the engine takes for one, and a third if it was translated. */
const FOR_INTERPRETED = 0.3e-6;
const FOR_TRANSLATED = 1e-6;

/** The longest piece of work, before its last step. Compiling a finished region is a step of its own. */
const LONGEST_TURN = 1.5;

/** The cycles between two turns, so that one frame of a host's holds at most one or two. */
const REST = 100_000;

export class Allowance {
  private milliseconds = FIRST;
  private rested = REST;

  earn(interpreted: number, translated: number): void {
    this.milliseconds = Math.min(MOST_SAVED, this.milliseconds + interpreted * FOR_INTERPRETED + translated * FOR_TRANSLATED);
    this.rested += interpreted + translated;
  }

  get hasTurn(): boolean {
    return this.milliseconds > 0 && this.rested >= REST;
  }

  /** Calls `step` until it returns false or the turn is over. */
  spend(step: () => boolean): void {
    const start = performance.now();
    while (step() && performance.now() - start < LONGEST_TURN);
    this.milliseconds -= performance.now() - start;
    this.rested = 0;
  }
}
