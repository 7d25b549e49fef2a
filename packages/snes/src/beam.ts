import type { TimedBus } from '@cpu65/core';
import { NEVER, zeroed } from './saved-state.js';

/** The television standard that a console was built for. */
export type Region = 'ntsc' | 'pal';

/** Where the video beam is. While the CPU reads a port, it is where the beam was when the read was sampled. */
export interface Beam {
  /** Frames since the last reset. Bit 0 is the field, which `$213F` shows. */
  readonly frame: number;
  readonly line: number;
  /** Master clocks into the line. */
  readonly clock: number;
  /** The horizontal counter, as `$213C` would latch it. */
  readonly dot: number;
  /** The first line of vertical blank: 225, or 240 with overscan. */
  readonly vblankLine: number;
  /** Whether this frame is interlaced. A change to `$2133` counts from the next. */
  readonly interlaced: boolean;
}

export const CLOCKS_PER_DOT = 4;
const LINE_CLOCKS = 1364;
const LONGEST_LINE = LINE_CLOCKS + CLOCKS_PER_DOT;
const LINES = { ntsc: 262, pal: 312 };
const SHORT_LINE = 240;
const LONG_LINE = 311;
/** Dots 323 and 327 begin here, and last 6 clocks. */
const FIRST_LONG_DOT = 1292;
const SECOND_LONG_DOT = 1310;

// The bits of $2133.
const INTERLACE = 0x01;
const OVERSCAN = 0x04;

const LIMITS = {
  frame: NEVER,
  line: LINES.pal,
  lineStart: NEVER,
  lineLength: LONGEST_LINE,
  lastLine: LINES.pal,
  lastLineLength: LONGEST_LINE,
  screenMode: 0xff,
  interlaced: 1,
};

/** The beam for a host: it follows the counter, and can be copied or logged like any plain object. */
export function viewOf(counter: Beam): Beam {
  return {
    get frame() {
      return counter.frame;
    },
    get line() {
      return counter.line;
    },
    get clock() {
      return counter.clock;
    },
    get dot() {
      return counter.dot;
    },
    get vblankLine() {
      return counter.vblankLine;
    },
    get interlaced() {
      return counter.interlaced;
    },
  };
}

/** Counts lines and frames. It remembers the line before, since reads and the IRQ's comparator look back. */
export class BeamCounter implements Beam {
  readonly limits = LIMITS;
  readonly state = zeroed(LIMITS);
  /** How long ago the access in progress was sampled. */
  lag = 0;

  constructor(
    private readonly bus: TimedBus,
    private readonly region: Region,
  ) {}

  /** The master clock, as the access in progress sees it. */
  get now(): number {
    return this.bus.clock - this.lag;
  }

  get frame(): number {
    const { frame, line, lineStart } = this.state;
    return line === 0 && this.now < lineStart ? frame - 1 : frame;
  }

  get line(): number {
    return this.lineAt(this.now);
  }

  get clock(): number {
    return this.clockAt(this.now);
  }

  get dot(): number {
    const { clock, state } = this;
    const length = this.now < state.lineStart ? state.lastLineLength : state.lineLength;
    if (length < LINE_CLOCKS) return clock >> 2;
    return (clock - (clock > FIRST_LONG_DOT ? 2 : 0) - (clock > SECOND_LONG_DOT ? 2 : 0)) >> 2;
  }

  get vblankLine(): number {
    return this.state.screenMode & OVERSCAN ? 240 : 225;
  }

  get interlaced(): boolean {
    return this.state.interlaced !== 0;
  }

  get lineEnd(): number {
    return this.state.lineStart + this.state.lineLength;
  }

  /** The number of the last line, which only an interlaced frame's even field reaches if `interlace` is set. */
  get highestLine(): number {
    return LINES[this.region] - (this.state.screenMode & INTERLACE || this.interlaced ? 0 : 1);
  }

  /** @param time - In this line or the one before. */
  lineAt(time: number): number {
    return time < this.state.lineStart ? this.state.lastLine : this.state.line;
  }

  /** @param time - In this line or the one before. */
  clockAt(time: number): number {
    const clock = time - this.state.lineStart;
    return clock < 0 ? clock + this.state.lastLineLength : clock;
  }

  reset(): void {
    Object.assign(this.state, zeroed(LIMITS), {
      lineStart: this.bus.clock,
      lineLength: LINE_CLOCKS,
      lastLine: LINES[this.region] - 1,
      lastLineLength: LINE_CLOCKS,
    });
  }

  nextLine(): void {
    const { state } = this;
    state.lastLine = state.line;
    state.lastLineLength = state.lineLength;
    state.lineStart += state.lineLength;
    const hasExtraLine = state.interlaced !== 0 && (state.frame & 1) === 0;
    if (++state.line >= LINES[this.region] + (hasExtraLine ? 1 : 0)) {
      state.line = 0;
      state.frame++;
      state.interlaced = state.screenMode & INTERLACE;
    }
    state.lineLength = LINE_CLOCKS + (state.frame & 1 ? this.oddFieldCorrection() : 0);
  }

  /** One line in two frames is a dot shorter or longer, to keep the colour carrier in phase. */
  private oddFieldCorrection(): number {
    const { line, interlaced } = this.state;
    if (line === SHORT_LINE && !interlaced && this.region === 'ntsc') return -CLOCKS_PER_DOT;
    return line === LONG_LINE && interlaced ? CLOCKS_PER_DOT : 0;
  }
}
