import type { Cpu } from '@cpu65/core';
import { CLOCKS_PER_DOT, type BeamCounter } from './beam.js';
import { HeldFlag, HOLD_CLOCKS } from './held-flag.js';
import { NEVER, zeroed } from './saved-state.js';

// The bits of $4200.
const NMI_ON = 0x80;
const V_IRQ_ON = 0x20;
const H_IRQ_ON = 0x10;
const IRQ_ON = V_IRQ_ON | H_IRQ_ON;

// How late each circuit sees the beam.
const NMI_DELAY = 2;
const IRQ_DELAY = 10;

const LAST_DOT = 339;
const NINE_BITS = 0x1ff;

const LIMITS = {
  enables: 0xff,
  hTime: NINE_BITS,
  vTime: NINE_BITS,
  inVblank: 1,
  vblankCheckDue: NEVER,
  irqDue: NEVER,
  holdEndDue: NEVER,
};

/** The interrupt circuits act once a dot, half-way through it. This is the last time that they did. */
function lastTick(time: number, { state }: BeamCounter): number {
  return time - ((time - state.lineStart + 2) & 3);
}

/** The vertical-blank NMI and the H/V IRQ. Each is an edge detector that sets a flag, which drives the CPU's pin. */
export class Interrupts {
  readonly limits = LIMITS;
  readonly state = zeroed(LIMITS);
  readonly nmiFlag = new HeldFlag();
  readonly irqFlag = new HeldFlag();

  constructor(
    private readonly cpu: Cpu,
    private readonly beam: BeamCounter,
  ) {}

  /** When `runDueEvents` next has something to do. */
  get due(): number {
    const { vblankCheckDue, irqDue, holdEndDue } = this.state;
    return Math.min(vblankCheckDue, irqDue, holdEndDue);
  }

  get nmiToCome(): boolean {
    return (this.state.enables & NMI_ON) !== 0;
  }

  get irqToCome(): boolean {
    const { enables, hTime, vTime } = this.state;
    if (!(enables & IRQ_ON)) return false;
    const dotExists = !(enables & H_IRQ_ON) || hTime <= LAST_DOT;
    const lineExists = !(enables & V_IRQ_ON) || vTime <= this.beam.highestLine;
    return this.irqFlag.state.isSet !== 0 || (dotExists && lineExists);
  }

  reset(): void {
    Object.assign(this.state, { enables: 0, hTime: NINE_BITS, vTime: NINE_BITS, inVblank: 0 });
    this.state.vblankCheckDue = this.state.irqDue = this.state.holdEndDue = NEVER;
    this.nmiFlag.clear();
    this.irqFlag.clear();
    this.drivePins(this.beam.now);
  }

  startLine(): void {
    const { state } = this;
    const { lineStart, line } = this.beam.state;
    if (line >= this.beam.vblankLine !== (state.inVblank !== 0)) this.checkVblankAfter(lineStart);
    if (state.irqDue === NEVER) state.irqDue = this.nextMatchAfter(lineStart);
  }

  /** For a new line, or a change of overscan, which can end vertical blank and begin it again. */
  checkVblankAfter(time: number): void {
    this.state.vblankCheckDue = lastTick(time, this.beam) + CLOCKS_PER_DOT;
  }

  runDueEvents(): void {
    const { state, beam, due: time } = this;
    if (state.holdEndDue === time) state.holdEndDue = NEVER;
    if (state.vblankCheckDue === time) {
      state.vblankCheckDue = NEVER;
      const inVblank = beam.lineAt(time - NMI_DELAY) >= beam.vblankLine;
      if (inVblank !== (state.inVblank !== 0)) this.change(this.nmiFlag, inVblank, time);
      state.inVblank = inVblank ? 1 : 0;
    }
    if (state.irqDue === time) {
      state.irqDue = this.nextMatchAfter(time);
      this.change(this.irqFlag, true, time);
    }
    this.drivePins(time);
  }

  /** A read of the flag's register. */
  acknowledge(flag: HeldFlag): void {
    flag.acknowledge(this.beam.now);
    this.drivePins(this.beam.now + this.beam.lag);
  }

  /** `$4200` and `$4207-$420A`. */
  write(port: number, value: number): void {
    const { state } = this;
    const { now } = this.beam;
    const tick = lastTick(now, this.beam);
    const didMatch = this.matchesAt(tick);
    if (port === 0x4200) this.enable(value);
    else if (port === 0x4207) state.hTime = (state.hTime & 0x100) | value;
    else if (port === 0x4208) state.hTime = (state.hTime & 0xff) | ((value & 1) << 8);
    else if (port === 0x4209) state.vTime = (state.vTime & 0x100) | value;
    else state.vTime = (state.vTime & 0xff) | ((value & 1) << 8);

    // The comparator's output is a level, so new settings can make an edge of their own. A new time drops it at once.
    const isHigh = didMatch && (port === 0x4200 || this.matchesAt(tick));
    const next = tick + CLOCKS_PER_DOT;
    state.irqDue = !isHigh && this.matchesAt(next) ? next : this.nextMatchAfter(next);
  }

  private enable(enables: number): void {
    this.state.enables = enables;
    if (!(enables & IRQ_ON)) this.irqFlag.clear();
    // NMI turned on while its flag is set is an edge too, but the CPU cannot take it in the very next cycle.
    this.drivePins(this.beam.now);
    this.cpu.inhibitInterrupts?.(1);
  }

  private change(flag: HeldFlag, isSet: boolean, time: number): void {
    flag.change(isSet, time);
    if (isSet) this.state.holdEndDue = time + HOLD_CLOCKS;
  }

  private drivePins(time: number): void {
    this.cpu.setNmi(this.nmiToCome && this.nmiFlag.drivesPinAt(time));
    this.cpu.setIrq(this.irqFlag.drivesPinAt(time));
  }

  /** Where in a line the comparator begins to match. */
  private get matchClock(): number {
    const { enables, hTime } = this.state;
    return enables & H_IRQ_ON ? (hTime + 1) * CLOCKS_PER_DOT : 0;
  }

  private matchesAt(tick: number): boolean {
    const { beam } = this;
    const { enables, vTime } = this.state;
    const seen = tick - IRQ_DELAY;
    if (!(enables & IRQ_ON)) return false;
    if (enables & V_IRQ_ON && beam.lineAt(seen) !== vTime) return false;
    if (enables & H_IRQ_ON && beam.clockAt(seen) !== this.matchClock) return false;
    // The last dot of a frame never matches.
    return beam.state.line !== 0 || seen !== beam.state.lineStart - CLOCKS_PER_DOT;
  }

  /**
   * The next edge within this line, if the settings stay. A match at the end of the line before is seen in this
   * one.
   */
  private nextMatchAfter(time: number): number {
    if (!(this.state.enables & IRQ_ON)) return NEVER;
    const { lineStart, lastLineLength } = this.beam.state;
    const own = lineStart + this.matchClock + IRQ_DELAY;
    const carried = own - lastLineLength;
    if (carried > time && this.matchesAt(carried)) return carried;
    return own > time && own < this.beam.lineEnd && this.matchesAt(own) ? own : NEVER;
  }
}
