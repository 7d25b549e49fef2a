import type { Cpu, TimedBus, Timer } from '@cpu65/core';
import { Arithmetic } from './arithmetic.js';
import type { BeamCounter } from './beam.js';
import type { ControllerPorts } from './controller-ports.js';
import { Dma } from './dma.js';
import { Interrupts } from './interrupts.js';
import { NEVER, zeroed } from './saved-state.js';

/** A read is sampled this long before its cycle ends. A write takes effect at the end. */
const READ_LEAD = 4;

// In clocks from the start of a line. The first two move with the phase of DMA's clock.
const HDMA_FRAME_START = 12;
const REFRESH_START = 538;
const HDMA_LINE_START = 1104;
/** Where the arithmetic unit meets refresh, in either phase. It rests on one dump: see docs/accuracy.md. */
const REFRESH_REQUEST = 534;
const REFRESH_CLOCKS = 40;

const LIMITS = {
  hdmaFrameDue: NEVER,
  refreshDue: NEVER,
  hdmaLineDue: NEVER,
  /** The end of the last cycle in which refresh began after the moment that a read is sampled. */
  lateRefreshEnd: NEVER,
  hadVblank: 1,
};

/** Who hears of the beam's progress. */
export interface BeamListener {
  readonly onLine: ((line: number) => void) | undefined;
  readonly onVblank: () => void;
}

/** Everything that happens by the clock, in order, from one timer. */
export class Timeline {
  readonly limits = LIMITS;
  readonly state = zeroed(LIMITS);
  readonly interrupts: Interrupts;
  readonly arithmetic: Arithmetic;
  readonly dma: Dma;
  private readonly timer: Timer;
  /** The earliest event. */
  private due = 0;

  constructor(
    private readonly bus: TimedBus,
    cpu: Cpu,
    readonly beam: BeamCounter,
    readonly controllers: ControllerPorts,
    private readonly listener: BeamListener,
  ) {
    this.interrupts = new Interrupts(cpu, beam);
    this.arithmetic = new Arithmetic(cpu, beam);
    this.dma = new Dma(bus, (clocks) => this.pass(clocks));
    this.timer = bus.timer(() => this.finishCycle());
  }

  /** How long ago the read that the bus is making was sampled. DMA makes its reads on time. */
  get readLag(): number {
    if (this.dma.isRunning) return 0;
    return this.bus.clock === this.state.lateRefreshEnd ? READ_LEAD + REFRESH_CLOCKS : READ_LEAD;
  }

  reset(): void {
    this.resume();
    for (const part of [this.beam, this.interrupts, this.arithmetic, this.dma, this.controllers])
      part.reset();
    this.planLine();
    this.reschedule();
  }

  /** `$420C`. While no channel is live, a line's HDMA is not worth an event. */
  enableHdma(channels: number): void {
    this.dma.state.hdmaChannels = channels;
    this.planHdmaLine(this.bus.clock);
  }

  /** `$2133`. The video chip counts the lines, and the 5A22 follows its blanking signals. */
  setScreenMode(mode: number): void {
    this.beam.state.screenMode = mode;
    this.interrupts.checkVblankAfter(this.bus.clock);
    this.reschedule();
  }

  /** Follows anything that may have moved an event. */
  reschedule(): void {
    this.findDue();
    this.setTimer();
  }

  /** Follows a restore, which has set the timer. A callback that threw may have left an access unfinished. */
  resume(): void {
    this.beam.lag = 0;
    this.dma.isRunning = false;
    this.findDue();
  }

  private setTimer(): void {
    this.timer.at(this.dma.wantsBus ? this.bus.clock + 1 : this.due);
  }

  private findDue(): number {
    const { hdmaFrameDue, refreshDue, hdmaLineDue } = this.state;
    return (this.due = Math.min(
      this.beam.lineEnd,
      hdmaFrameDue,
      refreshDue,
      hdmaLineDue,
      this.interrupts.due,
    ));
  }

  private finishCycle(): void {
    const { bus, dma } = this;
    if (dma.wantsBus) {
      // The bus has charged for the cycle already, but DMA comes before it.
      const { cycleClocks } = bus;
      bus.clock -= cycleClocks;
      dma.arbitrate(cycleClocks);
      bus.spend(cycleClocks);
    }
    this.runDueEvents();
    this.setTimer();
  }

  private pass(clocks: number): void {
    this.bus.spend(clocks);
    if (this.bus.clock >= this.due) this.runDueEvents();
  }

  private runDueEvents(): void {
    const { bus, beam, state, interrupts, dma } = this;
    for (let { due } = this; due <= bus.clock; due = this.findDue()) {
      if (due === beam.lineEnd) {
        this.startLine();
      } else if (due === state.refreshDue) {
        this.refresh();
      } else if (due === state.hdmaLineDue) {
        state.hdmaLineDue = NEVER;
        dma.requestLine();
      } else if (due === state.hdmaFrameDue) {
        state.hdmaFrameDue = NEVER;
        dma.requestFrameStart();
        this.planHdmaLine(due);
      } else {
        interrupts.runDueEvents();
      }
    }
  }

  private startLine(): void {
    const { beam, state, controllers, listener } = this;
    beam.nextLine();
    const { line, lineStart } = beam.state;
    this.planLine();
    this.interrupts.startLine();
    controllers.catchUp(lineStart - READ_LEAD);
    if (line === beam.vblankLine) controllers.startVblank(lineStart);
    listener.onLine?.(line);
    // A change of overscan can make the blank begin twice, or pass over its first line. The host hears of it once.
    if (line >= beam.vblankLine && !state.hadVblank) {
      state.hadVblank = 1;
      listener.onVblank();
    }
  }

  private planLine(): void {
    const { state } = this;
    const { line, lineStart } = this.beam.state;
    const phase = lineStart & 7;
    if (line === 0) state.hadVblank = 0;
    state.hdmaFrameDue = line === 0 ? lineStart + HDMA_FRAME_START + phase : NEVER;
    state.refreshDue = lineStart + REFRESH_START - phase;
    this.planHdmaLine(lineStart);
  }

  private planHdmaLine(now: number): void {
    const { beam } = this;
    const due = beam.state.lineStart + HDMA_LINE_START;
    const isWanted = this.dma.liveChannels !== 0 && due > now && beam.state.line < beam.vblankLine;
    this.state.hdmaLineDue = isWanted ? due : NEVER;
  }

  private refresh(): void {
    const { bus, state } = this;
    if (state.refreshDue > bus.clock - READ_LEAD) state.lateRefreshEnd = bus.clock + REFRESH_CLOCKS;
    state.refreshDue = NEVER;
    this.arithmetic.noteRefresh(bus.clock, this.beam.state.lineStart + REFRESH_REQUEST);
    bus.spend(REFRESH_CLOCKS);
  }
}
