import type { Controller } from './pad.js';
import { NEVER, zeroed } from './saved-state.js';

/** Automatic reading runs from a clock of its own, and starts on an even step at least this far into the line. */
const STEP_CLOCKS = 128;
const EARLIEST_START = 130;
/** One step raises the latch and one drops it. Then each bit takes two: to read it, and to store it. */
const FIRST_BIT_STEP = 2;
const STEPS = FIRST_BIT_STEP + 2 * 16;

const LIMITS = {
  automatic: 1,
  manualLatch: 1,
  automaticLatch: 1,
  /** Steps taken in this reading, or 0 if none is under way. */
  steps: STEPS,
  stepDue: NEVER,
  /** The data lines as last read, a bit for each of the four results. */
  lines: 0xf,
  result0: 0xffff,
  result1: 0xffff,
  result2: 0xffff,
  result3: 0xffff,
};

/** The two controller ports, read by hand at `$4016-$4017` or automatically into `$4218-$421F`. */
export class ControllerPorts {
  readonly limits = LIMITS;
  readonly state = zeroed(LIMITS);

  constructor(private readonly controllers: readonly [Controller, Controller]) {}

  /** Bit 0 of `$4212`. */
  get isBusy(): boolean {
    return this.state.automatic !== 0 && this.state.steps > 0;
  }

  reset(): void {
    this.setLatches(0, 0);
    Object.assign(this.state, zeroed(LIMITS), { stepDue: NEVER });
  }

  startVblank(lineStart: number): void {
    const earliest = lineStart + EARLIEST_START;
    this.state.steps = 0;
    this.state.stepDue = earliest + (-earliest & (2 * STEP_CLOCKS - 1));
  }

  /** Takes the steps up to `time`. Only the registers here can tell when they were taken, so none needs a timer. */
  catchUp(time: number): void {
    while (this.state.stepDue <= time) this.step();
  }

  /** Bit 0 of `$4200`. */
  setAutomatic(on: number): void {
    const { state } = this;
    state.automatic = on;
    if (state.steps === 1) this.setLatches(state.manualLatch, on);
    else if (!on && state.steps > FIRST_BIT_STEP) this.finish();
  }

  /** Bit 0 of `$4016`. */
  setManualLatch(high: number): void {
    this.setLatches(high, this.state.automaticLatch);
  }

  readLines(port: 0 | 1): number {
    return this.controllers[port].read() & 3;
  }

  peekLines(port: 0 | 1): number {
    return (this.controllers[port].peek?.() ?? 0) & 3;
  }

  /** `$4218-$421F`. */
  peekResult(port: number): number {
    const { result0, result1, result2, result3 } = this.state;
    const result = port & 4 ? (port & 2 ? result3 : result2) : port & 2 ? result1 : result0;
    return port & 1 ? result >> 8 : result & 0xff;
  }

  private step(): void {
    const { state } = this;
    const step = state.steps++;
    state.stepDue += STEP_CLOCKS;
    if (step === 1) return this.setLatches(state.manualLatch, 0);
    if (!state.automatic) return this.finish();
    if (step === 0) {
      this.setLatches(state.manualLatch, 1);
      state.result0 = state.result1 = state.result2 = state.result3 = 0;
    } else if (step % 2 === 0) {
      state.lines = this.readLines(0) | (this.readLines(1) << 2);
    } else {
      this.storeBits();
      if (state.steps >= STEPS) this.finish();
    }
  }

  /** Both ports' first data lines come before their second ones. */
  private storeBits(): void {
    const { state } = this;
    const shifted = (result: number, line: number): number =>
      ((result << 1) | ((state.lines >> line) & 1)) & 0xffff;
    state.result0 = shifted(state.result0, 0);
    state.result1 = shifted(state.result1, 2);
    state.result2 = shifted(state.result2, 1);
    state.result3 = shifted(state.result3, 3);
  }

  private finish(): void {
    this.state.steps = 0;
    this.state.stepDue = NEVER;
  }

  private setLatches(manual: number, automatic: number): void {
    const { state } = this;
    const changes = (manual | automatic) !== (state.manualLatch | state.automaticLatch);
    state.manualLatch = manual;
    state.automaticLatch = automatic;
    if (changes) for (const controller of this.controllers) controller.latch((manual | automatic) !== 0);
  }
}
