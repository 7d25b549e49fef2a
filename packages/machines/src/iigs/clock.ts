import type { Cpu } from '@cpu65/core';
import type { Beam } from '@cpu65/tools';

const FAST_TICKS = 5;
const SLOW_TICKS = 14;
/** A line is 65 slow cycles, of which the last is two ticks longer. */
const LAST_SLOW_CYCLE_AT = 64 * SLOW_TICKS;
const TICKS_PER_LINE = LAST_SLOW_CYCLE_AT + SLOW_TICKS + 2;
const LINES_PER_FRAME = 262;
const FIRST_BLANK_LINE = 192;
/** In both `$C041` and `$C046`. */
const VBL_INTERRUPT = 0x08;

/** The 14.318 MHz clock that both halves of the machine divide, and the beam and its interrupt. */
export class Clock implements Beam {
  frame = 0;
  line = 0;
  clock = 0;
  private interruptEnables = 0;
  private interruptFlags = 0;

  constructor(private readonly cpu: Cpu) {}

  get ticks(): number {
    return (this.frame * LINES_PER_FRAME + this.line) * TICKS_PER_LINE + this.clock;
  }

  get irqToCome(): boolean {
    return ((this.interruptEnables | this.interruptFlags) & VBL_INTERRUPT) !== 0;
  }

  fastCycle(): void {
    this.advance(FAST_TICKS);
  }

  /** The CPU waits for the next slow cycle to begin, and then for the whole of it. */
  slowCycle(): void {
    if (this.clock > LAST_SLOW_CYCLE_AT) this.advance(TICKS_PER_LINE - this.clock);
    else this.advance((LAST_SLOW_CYCLE_AT - this.clock) % SLOW_TICKS);
    this.advance(this.clock === LAST_SLOW_CYCLE_AT ? SLOW_TICKS + 2 : SLOW_TICKS);
  }

  peek(port: number): number | undefined {
    if (port === 0xc019) return this.line >= FIRST_BLANK_LINE ? 0x80 : 0;
    if (port === 0xc02e) return this.verticalCount() >> 1;
    if (port === 0xc02f) return ((this.verticalCount() & 1) << 7) | this.horizontalCount();
    if (port === 0xc041) return this.interruptEnables;
    if (port === 0xc046) return this.interruptFlags;
    return undefined;
  }

  write(port: number, value: number): void {
    if (port === 0xc041) this.interruptEnables = value;
    if (port === 0xc047) this.setInterruptFlags(0);
  }

  private advance(ticks: number): void {
    this.clock += ticks;
    if (this.clock < TICKS_PER_LINE) return;
    this.clock -= TICKS_PER_LINE;
    this.line = (this.line + 1) % LINES_PER_FRAME;
    if (this.line === 0) this.frame++;
    if (this.line === FIRST_BLANK_LINE && this.interruptEnables & VBL_INTERRUPT) {
      this.setInterruptFlags(VBL_INTERRUPT);
    }
  }

  private setInterruptFlags(flags: number): void {
    this.interruptFlags = flags;
    this.cpu.setIrq(flags !== 0);
  }

  /** `$100` on the first line, up to `$1FF`, then `$FA-$FF`. */
  private verticalCount(): number {
    return this.line < 0x100 ? this.line + 0x100 : this.line - 6;
  }

  /** 0, then `$40-$7F`. */
  private horizontalCount(): number {
    const cycle = Math.min(Math.floor(this.clock / SLOW_TICKS), 64);
    return cycle === 0 ? 0 : cycle + 0x3f;
  }
}
