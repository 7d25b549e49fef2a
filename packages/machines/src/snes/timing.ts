import type { Cpu } from '@cpu65/core';
import type { Beam } from '@cpu65/tools';

const CLOCKS_PER_LINE = 1364;
const LINES_PER_FRAME = 262;
const FIRST_BLANK_LINE = 225;
const LAST_DOT = 339;
const HORIZONTAL_BLANK_AT = 1096;
const REFRESH_AT = 538;
const REFRESH_CLOCKS = 40;
const NEVER = -1;

// The bits of $4200.
const NMI_ON = 0x80;
const V_IRQ_ON = 0x20;
const H_IRQ_ON = 0x10;
const AUTO_JOYPAD_ON = 0x01;

/** How many master clocks an access takes. */
export function accessClocks(address: number, fastRom: boolean): number {
  const offset = address & 0xffff;
  if (address & 0x400000 || offset >= 0x8000) return fastRom && address >= 0x800000 ? 6 : 8;
  if (offset < 0x2000 || offset >= 0x6000) return 8;
  return offset >= 0x4000 && offset < 0x4200 ? 12 : 6;
}

/** The master clock, and what hangs on it: the beam, refresh, the vertical-blank NMI and the H/V IRQ. */
export class Timing implements Beam {
  frame = 0;
  line = 0;
  clock = 0;
  /** Where in this line something next happens, so that most accesses cost one comparison. */
  private nextEvent = REFRESH_AT;
  private enables = 0;
  private hTime = 0x1ff;
  private vTime = 0x1ff;
  private nmiFlag = false;
  private irqFlag = false;

  constructor(private readonly cpu: Cpu) {}

  get masterClocks(): number {
    return (this.frame * LINES_PER_FRAME + this.line) * CLOCKS_PER_LINE + this.clock;
  }

  get nmiToCome(): boolean {
    return (this.enables & NMI_ON) !== 0;
  }

  get irqToCome(): boolean {
    const line = this.enables & V_IRQ_ON ? this.vTime : 0;
    return this.irqFlag || (line < LINES_PER_FRAME && this.irqClock(line) !== NEVER);
  }

  advance(clocks: number): void {
    this.clock += clocks;
    while (this.clock >= this.nextEvent) this.handleEvent(this.nextEvent);
  }

  /** `$4210-$4212`. The bits that a register does not drive are open bus. */
  peek(port: number, openBus: number): number {
    if (port === 0x4210) return (this.nmiFlag ? 0x80 : 0) | (openBus & 0x70) | 2; // the chip's version
    if (port === 0x4211) return (this.irqFlag ? 0x80 : 0) | (openBus & 0x7f);
    const vertical = this.line >= FIRST_BLANK_LINE;
    const horizontal = this.clock < 4 || this.clock >= HORIZONTAL_BLANK_AT;
    const readingJoypads = this.enables & AUTO_JOYPAD_ON && vertical && this.line < FIRST_BLANK_LINE + 3;
    return (vertical ? 0x80 : 0) | (horizontal ? 0x40 : 0) | (openBus & 0x3e) | (readingJoypads ? 1 : 0);
  }

  /** Reading a flag clears it. */
  afterRead(port: number): void {
    if (port === 0x4210) this.setNmiFlag(false);
    if (port === 0x4211) this.setIrqFlag(false);
  }

  /** `$4200` and `$4207-$420A`. */
  write(port: number, value: number): void {
    if (port === 0x4207) this.hTime = (this.hTime & 0x100) | value;
    if (port === 0x4208) this.hTime = (this.hTime & 0xff) | ((value & 1) << 8);
    if (port === 0x4209) this.vTime = (this.vTime & 0x100) | value;
    if (port === 0x420a) this.vTime = (this.vTime & 0xff) | ((value & 1) << 8);
    if (port === 0x4200) {
      this.enables = value;
      // Turning NMI on while its flag is still set interrupts at once.
      this.setNmiFlag(this.nmiFlag);
      if (!(value & (H_IRQ_ON | V_IRQ_ON))) this.setIrqFlag(false);
    }
    this.scheduleAfter(this.clock);
  }

  private handleEvent(at: number): void {
    if (at === CLOCKS_PER_LINE) return this.startLine();
    if (at === REFRESH_AT) this.clock += REFRESH_CLOCKS;
    if (at === this.irqClock(this.line)) this.setIrqFlag(true);
    this.scheduleAfter(at);
  }

  private startLine(): void {
    this.clock -= CLOCKS_PER_LINE;
    this.line = (this.line + 1) % LINES_PER_FRAME;
    if (this.line === FIRST_BLANK_LINE) this.setNmiFlag(true);
    if (this.line === 0) {
      this.frame++;
      this.setNmiFlag(false);
    }
    this.scheduleAfter(0);
  }

  private scheduleAfter(clock: number): void {
    const irq = this.irqClock(this.line);
    this.nextEvent = clock < REFRESH_AT ? REFRESH_AT : CLOCKS_PER_LINE;
    if (irq > clock && irq < this.nextEvent) this.nextEvent = irq;
  }

  /** When in a line the timer fires: three and a half dots after the dot it is set to. */
  private irqClock(line: number): number {
    if (this.enables & V_IRQ_ON && line !== this.vTime) return NEVER;
    if (!(this.enables & H_IRQ_ON)) return this.enables & V_IRQ_ON ? 10 : NEVER;
    return this.hTime > LAST_DOT ? NEVER : Math.min(this.hTime * 4 + 14, CLOCKS_PER_LINE - 2);
  }

  private setNmiFlag(set: boolean): void {
    this.nmiFlag = set;
    this.cpu.setNmi(set && this.nmiToCome);
  }

  private setIrqFlag(set: boolean): void {
    this.irqFlag = set;
    this.cpu.setIrq(set);
  }
}
