import type { Cpu } from '@cpu65/core';
import type { BeamCounter } from './beam.js';
import { NEVER, zeroed } from './saved-state.js';

const MULTIPLY_STEPS = 8;
const DIVIDE_STEPS = 16;
/** Refresh holds the CPU for five cycles of 8 clocks, and this unit runs on. */
const STEPS_IN_REFRESH = 5;

const LIMITS = {
  multiplicand: 0xff,
  dividend: 0xffff,
  /** `$4214-$4215`. A multiplication shifts the multiplicand out of it. */
  quotient: 0xffff,
  /** `$4216-$4217`: the product or the remainder. */
  accumulator: 0xffff,
  shifter: 0xff0000,
  dividing: 1,
  stepsLeft: DIVIDE_STEPS,
  /** The CPU's count, and the clock, up to which steps have been taken. */
  cycle: NEVER,
  clock: NEVER,
  /** When a refresh began whose steps are still to take. */
  refreshAt: NEVER,
};

/**
 * The multiply and divide unit, which takes one step in each CPU cycle. The steps are taken when a register is next
 * touched, so the cycles between cost nothing.
 */
export class Arithmetic {
  readonly limits = LIMITS;
  readonly state = zeroed(LIMITS);

  constructor(
    private readonly cpu: Cpu,
    private readonly beam: BeamCounter,
  ) {}

  reset(): void {
    Object.assign(this.state, zeroed(LIMITS), { multiplicand: 0xff, dividend: 0xffff, refreshAt: NEVER });
  }

  /** An operation that is written after refresh has been asked for waits, with the CPU, until refresh is over. */
  noteRefresh(time: number, askedAt: number): void {
    const { state } = this;
    const hasBegun = state.stepsLeft < (state.dividing ? DIVIDE_STEPS : MULTIPLY_STEPS);
    if (state.stepsLeft === 0 || (!hasBegun && state.clock >= askedAt)) return;
    if (state.refreshAt !== NEVER) this.step(STEPS_IN_REFRESH);
    state.refreshAt = time;
  }

  /** `$4214-$4217`. A read comes before its own cycle's step. */
  peek(port: number): number {
    this.catchUp(this.cpu.cycles);
    const result = port < 0x4216 ? this.state.quotient : this.state.accumulator;
    return port & 1 ? result >> 8 : result & 0xff;
  }

  /** `$4202-$4206`. A write comes after its own cycle's step. */
  write(port: number, value: number): void {
    const { state } = this;
    this.catchUp(this.cpu.cycles);
    const wasBusy = state.stepsLeft > 0;
    this.catchUp(this.cpu.cycles + 1);
    if (port === 0x4202) state.multiplicand = value;
    else if (port === 0x4204) state.dividend = (state.dividend & 0xff00) | value;
    else if (port === 0x4205) state.dividend = (state.dividend & 0xff) | (value << 8);
    else this.start(port === 0x4206, value, wasBusy);
  }

  /**
   * A busy unit reloads its accumulator, and goes on with the old operand. In its last step it loads, but does not
   * start.
   */
  private start(dividing: boolean, operand: number, wasBusy: boolean): void {
    const { state } = this;
    state.accumulator = dividing ? state.dividend : 0;
    if (state.stepsLeft > 0) return;
    if (!dividing) state.quotient = (operand << 8) | state.multiplicand;
    if (wasBusy) return;
    state.shifter = dividing ? operand << 16 : operand;
    state.dividing = dividing ? 1 : 0;
    state.stepsLeft = dividing ? DIVIDE_STEPS : MULTIPLY_STEPS;
    state.cycle = this.cpu.cycles + 1;
    state.clock = this.beam.now;
    state.refreshAt = NEVER;
  }

  private catchUp(cycle: number): void {
    const { state } = this;
    if (state.stepsLeft === 0) return;
    const { now } = this.beam;
    // If time has passed and the count has fallen behind, a host has set it or has driven the bus itself.
    const isCountLost = this.cpu.cycles < state.cycle && now > state.clock;
    this.step(isCountLost ? state.stepsLeft : cycle - state.cycle);
    if (state.refreshAt < now) {
      this.step(STEPS_IN_REFRESH);
      state.refreshAt = NEVER;
    }
    state.cycle = Math.max(cycle, state.cycle);
    state.clock = now;
  }

  private step(count: number): void {
    const { state } = this;
    for (; count > 0 && state.stepsLeft > 0; count--, state.stepsLeft--) {
      if (state.dividing) {
        state.shifter >>= 1;
        const fits = state.accumulator >= state.shifter;
        if (fits) state.accumulator -= state.shifter;
        state.quotient = ((state.quotient << 1) | (fits ? 1 : 0)) & 0xffff;
      } else {
        if (state.quotient & 1) state.accumulator = (state.accumulator + state.shifter) & 0xffff;
        state.quotient >>= 1;
        state.shifter <<= 1;
      }
    }
  }
}
