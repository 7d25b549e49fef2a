import type { Device, MemoryLocation } from '@cpu65/core';

const STATUS = 0x6000;
const SIGNATURE = [0xde, 0xb0, 0x61];
const RUNNING = 0x80;
const WANTS_RESET = 0x81;
// eslint-disable-next-line no-control-regex -- some ROMs colour their text for a terminal
const COLOUR_CODE = /\x1b\[[\d;]*m/g;

/** What a test ROM can ask for. */
export interface TestListener {
  finish(status: number): void;
  pressReset(): void;
}

/** The way that blargg's ROMs report: a status at `$6000`, a signature after it, and then their text. */
export class TestStatus implements Device {
  static readonly address = STATUS;

  /** @param ram - The memory from `$6000` on. */
  constructor(
    private readonly ram: Uint8Array,
    private readonly listener: TestListener,
  ) {}

  /** Whether the program is such a test, and not one that merely uses this RAM. */
  get isSigned(): boolean {
    return SIGNATURE.every((byte, index) => this.ram[1 + index] === byte);
  }

  /** As whole lines. */
  get text(): string {
    const bytes = this.ram.subarray(1 + SIGNATURE.length);
    const end = bytes.indexOf(0);
    const text = String.fromCharCode(...bytes.subarray(0, end < 0 ? undefined : end)).replace(
      COLOUR_CODE,
      '',
    );
    return text === '' || text.endsWith('\n') ? text : `${text}\n`;
  }

  write(_address: number, value: number): void {
    this.ram[0] = value;
    if (!this.isSigned) return;
    if (value < RUNNING) this.listener.finish(value);
    else if (value === WANTS_RESET) this.listener.pressReset();
  }

  locate(): MemoryLocation {
    return { memory: this.ram, offset: 0 };
  }
}
