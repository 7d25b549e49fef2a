import { NEVER, zeroed } from './saved-state.js';

/** For this long after it rises, a flag has not reached the CPU's pin, and a read does not clear it. */
export const HOLD_CLOCKS = 4;

const LIMITS = { isSet: 1, wasSet: 1, changedAt: NEVER };

/**
 * Bit 7 of `$4210` or `$4211`. The bus runs its timers to the end of a cycle before a read that is sampled earlier,
 * so the flag keeps the time of its last change, and what it was before.
 */
export class HeldFlag {
  readonly limits = LIMITS;
  readonly state = zeroed(LIMITS);

  change(isSet: boolean, time: number): void {
    const { state } = this;
    state.wasSet = state.isSet;
    state.isSet = isSet ? 1 : 0;
    state.changedAt = time;
  }

  clear(): void {
    this.state.isSet = this.state.wasSet = 0;
  }

  isSetAt(time: number): boolean {
    const { isSet, wasSet, changedAt } = this.state;
    return (time < changedAt ? wasSet : isSet) !== 0;
  }

  /** A read's side effect. */
  acknowledge(time: number): void {
    const { state } = this;
    if (time < state.changedAt) state.wasSet = 0;
    else if (time >= state.changedAt + HOLD_CLOCKS) this.clear();
  }

  drivesPinAt(time: number): boolean {
    const { isSet, wasSet, changedAt } = this.state;
    return isSet !== 0 && (wasSet !== 0 || time >= changedAt + HOLD_CLOCKS);
  }
}
