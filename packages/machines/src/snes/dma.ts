import { Signal, type MemoryMap } from '@cpu65/core';
import type { Timing } from './timing.js';

const CLOCKS_PER_BYTE = 8;
const WORK_RAM_PORT = 0x2180;

/** For each mode, what is added to the port's number for four bytes in turn. */
const PORT_STEPS = ['0000', '0101', '0000', '0011', '0123', '0101', '0000', '0011'].map((steps) =>
  Array.from(steps, Number),
);

// Each channel's registers, from $43x0, and the bits of the first.
const CONTROL = 0;
const PORT = 1;
const ADDRESS = 2;
const BANK = 4;
const COUNT = 5;
const FROM_PORT = 0x80;
const DOWNWARD = 0x10;
const FIXED = 0x08;

/** General DMA between memory and the ports at `$21xx`. It runs inside a bus call, so the CPU just waits. */
export class Dma {
  /** Counts down the CPU's cycles to the start; 0 when nothing is asked for. */
  countdown = 0;
  private channels = 0;
  private readonly registers = new Uint8Array(0x80).fill(0xff);

  constructor(
    private readonly map: MemoryMap,
    private readonly timing: Timing,
  ) {}

  /** `$4300-$437F`. */
  peek(port: number): number | undefined {
    const index = registerIndex(port);
    return index === undefined ? undefined : this.registers[index];
  }

  write(port: number, value: number): void {
    const index = registerIndex(port);
    if (index !== undefined) this.registers[index] = value;
  }

  /** A write to `$420B`. The CPU gets one more cycle in, so DMA usually lands inside the next instruction. */
  request(channels: number): void {
    this.channels = channels;
    this.countdown = channels ? 2 : 0;
  }

  /** Runs every channel asked for, before a CPU cycle of `cycleClocks`. */
  run(cycleClocks: number): void {
    const { timing } = this;
    const began = timing.masterClocks;
    // DMA waits for its own clock and sets up; at the end the CPU waits for its clock in turn.
    timing.advance(CLOCKS_PER_BYTE - (began % CLOCKS_PER_BYTE) + CLOCKS_PER_BYTE);
    for (let channel = 0; channel < 8; channel++) {
      if (this.channels & (1 << channel)) this.transfer(channel << 4);
    }
    timing.advance(cycleClocks - ((timing.masterClocks - began) % cycleClocks));
  }

  private transfer(channel: number): void {
    const control = this.registers[channel + CONTROL]!;
    const steps = PORT_STEPS[control & 7]!;
    const stride = control & FIXED ? 0 : control & DOWNWARD ? -1 : 1;
    const count = this.word(channel + COUNT) || 0x10000;
    let offset = this.word(channel + ADDRESS);
    this.timing.advance(CLOCKS_PER_BYTE);
    for (let index = 0; index < count; index++) {
      const port = 0x2100 | ((this.registers[channel + PORT]! + steps[index & 3]!) & 0xff);
      this.timing.advance(CLOCKS_PER_BYTE);
      this.moveByte((this.registers[channel + BANK]! << 16) | offset, port, (control & FROM_PORT) !== 0);
      offset = (offset + stride) & 0xffff;
    }
    this.registers.set([offset & 0xff, offset >> 8], channel + ADDRESS);
    this.registers.set([0, 0], channel + COUNT);
  }

  private moveByte(address: number, port: number, fromPort: boolean): void {
    const { map } = this;
    // Work RAM cannot answer at its address and at its port in the same cycle.
    const portAnswers = port !== WORK_RAM_PORT || !isWorkRam(address);
    const memoryAnswers = !isRegister(address);
    if (fromPort) {
      const value = portAnswers ? map.read(port, Signal.Data) : map.openBus;
      if (memoryAnswers) map.write(address, value, Signal.Data);
    } else {
      const value = memoryAnswers ? map.read(address, Signal.Data) : map.openBus;
      if (portAnswers) map.write(port, value, Signal.Data);
    }
  }

  private word(index: number): number {
    return this.registers[index]! | (this.registers[index + 1]! << 8);
  }
}

/** `$43xC-$43xE` are absent, and `$43xF` is `$43xB` again. */
function registerIndex(port: number): number | undefined {
  const register = port & 0x0f;
  if (register === 0x0f) return port & 0x7b;
  return register < 0x0c ? port & 0x7f : undefined;
}

function isWorkRam(address: number): boolean {
  return address >> 17 === 0x7e >> 1 || (address & 0x40e000) === 0;
}

function isRegister(address: number): boolean {
  return (address & 0x40ff00) === 0x2100 || (address & 0x40fc00) === 0x4000;
}
