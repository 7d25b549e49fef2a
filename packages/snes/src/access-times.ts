import type { TimedBus } from '@cpu65/core';

/** In master clocks. An internal cycle is fast. */
export const FAST = 6;
const SLOW = 8;
const EXTRA_SLOW = 12;

/** The first address of each bank that has work RAM and registers below `$8000`: `00-3F` and `80-BF`. */
export const SYSTEM_BANKS = Array.from({ length: 0x80 }, (_, index) => ((index & 0x40) + index) << 16);

/** The cost of every address, as at power-on. */
export function setAccessClocks(bus: TimedBus): void {
  bus.setClocks(0x000000, 0xffffff, SLOW);
  for (const bank of SYSTEM_BANKS) {
    bus.setClocks(bank + 0x2000, bank + 0x5fff, FAST);
    bus.setClocks(bank + 0x4000, bank + 0x41ff, EXTRA_SLOW);
  }
}

/** FastROM speeds up the cartridge from bank `80` on. */
export function setRomClocks(bus: TimedBus, fastRom: boolean): void {
  const clocks = fastRom ? FAST : SLOW;
  for (let bank = 0x800000; bank < 0xc00000; bank += 0x10000)
    bus.setClocks(bank + 0x8000, bank + 0xffff, clocks);
  bus.setClocks(0xc00000, 0xffffff, clocks);
}
