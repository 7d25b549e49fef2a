import { Signal } from '@cpu65/core';
import { Ricoh5A22, type Ricoh5A22Options } from '@cpu65/snes';

export const LINE = 1364;
export const HANDLER = 0x9000;
export const [NOP, STP, WAI, CLI, INC_A, RTI] = [0xea, 0xdb, 0xcb, 0x58, 0x1a, 0x40];
export const FOR_EVER = [0x80, 0xfe];

/** `LDA #value`, `STA address`, for each value in turn. */
export const store = (address: number, ...values: number[]) =>
  values.flatMap((value, index) => [0xa9, value, 0x8d, (address + index) & 0xff, (address + index) >> 8]);

/** A LoROM that starts with `code`, and has one handler for NMI and IRQ. */
export function romOf(code: number[], handler = [STP]): Uint8Array {
  const rom = new Uint8Array(0x8000);
  rom.set(code);
  rom.set(handler, HANDLER - 0x8000);
  rom.set([0x00, HANDLER >> 8, 0x00, 0x80, 0x00, HANDLER >> 8], 0x7ffa);
  return rom;
}

/** A chip that has been reset, and ways to make cycles in its CPU's place. */
export function powerOn(options: Ricoh5A22Options = {}) {
  const chip = new Ricoh5A22({ rom: romOf(FOR_EVER), ...options });
  chip.reset();
  const { bus, beam } = chip;
  const idle = (cycles = 1) => {
    for (let cycle = 0; cycle < cycles; cycle++) bus.idle(0, 0);
  };
  const read = (address: number) => bus.read(address, Signal.Data);
  return {
    chip,
    idle,
    read,
    word: (address: number) => read(address) | (read(address + 1) << 8),
    write: (address: number, ...values: number[]) =>
      values.forEach((value, index) => bus.write(address + index, value, Signal.Data)),
    /** Goes on to exactly this place, which must not be in refresh. */
    seek(line: number, clock: number) {
      const distance = () => (line - beam.line) * LINE + clock - beam.clock;
      while (distance() < 0 || distance() >= 6) idle();
      bus.spend(distance());
    },
  };
}
