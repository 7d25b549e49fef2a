import type { Clock, IigsTimer } from './clock.js';
import { SLOW_CYCLES_PER_LINE, SLOW_TICKS, TICKS_PER_LINE } from './cycles.js';

const LINES_PER_FRAME = 262;
export const TICKS_PER_FRAME = LINES_PER_FRAME * TICKS_PER_LINE;
const FIRST_BLANK_LINE = 192;
/** The "quarter second" is sixteen overflows of the vertical counter, which come on this line: 3.75 a second. */
const OVERFLOW_LINE = 256;
const FRAMES_PER_QUARTER = 16;

/** In both `$C041` and `$C046`. */
const VERTICAL_BLANK = 0x08;
const QUARTER_SECOND = 0x10;
export const INTERRUPT_SOURCES = VERTICAL_BLANK | QUARTER_SECOND;

/** Where the video beam is. */
export interface IigsBeam {
  readonly frame: number;
  /** 0 is the picture's first line, and vertical blank is 192-261. */
  readonly line: number;
  /** Ticks into the line, 0-911. Horizontal blank comes first, and takes 25 of its 65 slow cycles. */
  readonly clock: number;
}

/** The Mega II's video counters, and the two interrupts that come from them. */
export class Scanner implements IigsBeam {
  /** `$C041` */
  enables = 0;
  /** The sources that have fired since `$C047` was last touched, whether or not they were enabled. */
  flags = 0;
  /** Those that hold IRQ down: they were enabled when they fired, and still are. */
  requests = 0;
  readonly blankTimer: IigsTimer;
  readonly quarterTimer: IigsTimer;

  constructor(
    private readonly time: Clock,
    private readonly setIrq: (asserted: boolean) => void,
    onVerticalBlank: () => void,
  ) {
    this.blankTimer = time.timer(() => {
      this.blankTimer.at(tickOf(this.frame + 1, FIRST_BLANK_LINE));
      this.fire(VERTICAL_BLANK);
      onVerticalBlank();
    });
    this.quarterTimer = time.timer(() => {
      this.quarterTimer.at(tickOf(this.frame + FRAMES_PER_QUARTER, OVERFLOW_LINE));
      this.fire(QUARTER_SECOND);
    });
    this.blankTimer.at(tickOf(0, FIRST_BLANK_LINE));
    this.quarterTimer.at(tickOf(FRAMES_PER_QUARTER - 1, OVERFLOW_LINE));
  }

  get frame(): number {
    return Math.floor(this.time.ticks / TICKS_PER_FRAME);
  }

  get line(): number {
    return Math.floor((this.time.ticks % TICKS_PER_FRAME) / TICKS_PER_LINE);
  }

  get clock(): number {
    return this.time.ticks % TICKS_PER_LINE;
  }

  reset(): void {
    this.enables = this.flags = 0;
    this.setRequests(0);
  }

  peek(port: number): number | undefined {
    if (port === 0xc019) return this.line >= FIRST_BLANK_LINE ? 0x80 : 0;
    if (port === 0xc02e) return this.verticalCount() >> 1;
    if (port === 0xc02f) return ((this.verticalCount() & 1) << 7) | this.horizontalCount();
    if (port === 0xc041) return this.enables;
    if (port === 0xc046) return this.flags | (this.requests ? 1 : 0);
    return undefined;
  }

  write(port: number, value: number): void {
    if (port === 0xc041) {
      this.enables = value & 0x1f;
      this.setRequests(this.requests & value);
    }
    this.touch(port);
  }

  /** What any access does. */
  touch(port: number): void {
    if (port !== 0xc047) return;
    this.flags = 0;
    this.setRequests(0);
  }

  private fire(source: number): void {
    this.flags |= source;
    this.setRequests(this.requests | (source & this.enables));
  }

  private setRequests(requests: number): void {
    if (requests !== this.requests) this.setIrq(requests !== 0);
    this.requests = requests;
  }

  /** `$100` on the first line, up to `$1FF`, then `$FA-$FF`. */
  private verticalCount(): number {
    const { line } = this;
    return line < OVERFLOW_LINE ? line + 0x100 : line - 6;
  }

  /** 0, then `$40-$7F`. */
  private horizontalCount(): number {
    const cycle = Math.min(Math.floor(this.clock / SLOW_TICKS), SLOW_CYCLES_PER_LINE - 1);
    return cycle === 0 ? 0 : cycle + 0x3f;
  }
}

function tickOf(frame: number, line: number): number {
  return frame * TICKS_PER_FRAME + line * TICKS_PER_LINE;
}
