import { Cpu65Error, type TimedBus } from '@cpu65/core';
import { checkTick } from './arguments.js';
import {
  afterRamCycles,
  afterSlowCycles,
  FAST_TICKS,
  LAST_TICK,
  LONG_SLOW_TICKS,
  REFRESH_PHASE,
  refreshPhase,
  SLOW_TICKS,
} from './cycles.js';

/** Nine cycles in fast RAM and their refresh take 50 ticks, so in ninths of a tick each has a fixed cost. */
const CLOCKS_PER_TICK = 9;
const RAM_CLOCKS = 50;
const SLOW_CLOCKS = SLOW_TICKS * CLOCKS_PER_TICK;
const MOST_RUNS_IN_A_CYCLE = 100_000;

/** Calls its handler once each time that it is set, in the first cycle that ends at or after its tick. */
export interface IigsTimer {
  /** The tick that it is set for. */
  readonly due: number | undefined;
  at(tick: number): void;
  cancel(): void;
}

class Timer implements IigsTimer {
  due: number | undefined;

  constructor(
    readonly handler: () => void,
    private readonly changed: () => void,
  ) {}

  at(tick: number): void {
    checkTick('a timer', tick);
    this.due = tick > LAST_TICK ? undefined : Math.max(Math.ceil(tick), 0);
    this.changed();
  }

  cancel(): void {
    this.due = undefined;
    this.changed();
  }
}

/**
 * The 14.318 MHz clock, exact to the tick with no work in a cycle of fast RAM.
 *
 * The bus charges every cycle the same, so its clock tells how many have passed. Each cycle outside fast RAM reports
 * here, so all those since the last report were in fast RAM, and their length follows from their number.
 */
export class Clock {
  private fast = true;
  private cost = RAM_CLOCKS;
  /** The time of the last report, in ticks and on the bus's clock. */
  private knownTicks = 0;
  private knownClock = 0;
  private knownPhase = 0;
  private readonly timers: Timer[] = [];
  private next: Timer | undefined;
  private nextDue = Infinity;
  private readonly alarm;

  constructor(private readonly bus: TimedBus) {
    this.alarm = bus.timer(() => this.runTimers(this.ticks));
    this.charge(RAM_CLOCKS);
  }

  get ticks(): number {
    return this.after(this.cyclesSinceKnown());
  }

  /** The cycle in progress is in ROM or one of the FPI's registers, so a refresh does not delay it. */
  fastCycle(): void {
    if (!this.fast) return this.slowCycle();
    // Nine times in ten there is no refresh to miss, and the cycle can pass for one in RAM.
    const sinceRefresh = this.bus.clock - this.knownClock + (this.knownPhase - 1) * RAM_CLOCKS;
    if (sinceRefresh > 0 && sinceRefresh % (REFRESH_PHASE * RAM_CLOCKS) < RAM_CLOCKS)
      this.endCycleAt(this.cycleStart() + FAST_TICKS);
  }

  /** The cycle in progress goes to the Mega II. */
  slowCycle(): void {
    this.endCycleAt(afterSlowCycles(this.cycleStart(), 1));
  }

  setSpeed(fast: boolean): void {
    if (fast !== this.fast) this.restart(this.ticks, fast);
  }

  /** Counts on from this time, at this speed. */
  restart(ticks: number, fast: boolean): void {
    if (fast !== this.fast) this.charge(fast ? RAM_CLOCKS : SLOW_CLOCKS);
    this.fast = fast;
    this.setTicks(ticks);
    this.setAlarm();
  }

  timer(handler: () => void): IigsTimer {
    const timer = new Timer(handler, () => this.setAlarm());
    this.timers.push(timer);
    return timer;
  }

  private charge(cost: number): void {
    this.cost = this.bus.idleClocks = cost;
    this.bus.setClocks(0, 0xffffff, cost);
  }

  private cyclesSinceKnown(): number {
    return Math.floor((this.bus.clock - this.knownClock) / this.cost);
  }

  private cycleStart(): number {
    return this.after(Math.max(this.cyclesSinceKnown() - 1, 0));
  }

  private after(cycles: number): number {
    return this.fast ? afterRamCycles(this.knownTicks, cycles) : afterSlowCycles(this.knownTicks, cycles);
  }

  private endCycleAt(ticks: number): void {
    this.setTicks(ticks);
    if (ticks >= this.nextDue) this.runTimers(ticks);
  }

  private setTicks(ticks: number): void {
    this.knownPhase = refreshPhase(ticks);
    // The bus has charged in advance for a share of the coming refresh. So it is never behind, nor the alarm late.
    const advance = this.fast ? this.knownPhase * (RAM_CLOCKS - FAST_TICKS * CLOCKS_PER_TICK) : 0;
    this.knownTicks = ticks;
    this.knownClock = this.bus.clock = ticks * CLOCKS_PER_TICK + advance;
  }

  private runTimers(ticks: number): void {
    for (let runs = 0; this.next && this.nextDue <= ticks; runs++) {
      if (runs > MOST_RUNS_IN_A_CYCLE) {
        throw new Cpu65Error(`a timer keeps setting itself for tick ${this.nextDue}, which has already come`);
      }
      const timer = this.next;
      timer.cancel();
      timer.handler();
    }
    this.setAlarm();
  }

  /** The alarm may ring early, and is then set again. */
  private setAlarm(): void {
    this.next = undefined;
    this.nextDue = Infinity;
    for (const timer of this.timers) {
      if (timer.due === undefined || timer.due >= this.nextDue) continue;
      this.next = timer;
      this.nextDue = timer.due;
    }
    if (!this.next) return this.alarm.cancel();
    const { clock } = this.bus;
    // At 1 MHz the bus falls behind by each line's two extra ticks, so count as if every cycle were the long one.
    const due = this.fast
      ? this.nextDue * CLOCKS_PER_TICK
      : clock + Math.floor((this.nextDue - this.ticks) / LONG_SLOW_TICKS) * SLOW_CLOCKS;
    this.alarm.at(Math.max(due, clock + 1));
  }
}
