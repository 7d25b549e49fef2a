import type { RegisterValues } from '@cpu65/core';

const REGISTERS_8 = { pc: 0x200, s: 0xfd, a: 0, x: 0, y: 0, p: 0x24 };
const REGISTERS_16 = { ...REGISTERS_8, s: 0x1fd, p: 0x34, d: 0, dbr: 0, pbr: 0, e: 1 };

type Changes = Partial<RegisterValues>;

/**
 * A case in the SingleStepTests format. `bus` lists its cycles as `address:byte`, with `:w` after a write; memory
 * follows from them.
 */
export function case8(initial: Changes, bus: string, final: Changes) {
  return build({ ...REGISTERS_8, ...initial }, bus, final, (pins) => (pins === 'w' ? 'write' : 'read'));
}

/** The same for a 65816 in emulation mode: `address:byte:pins`, with only the active ones of `dpvwl`, or `halted`. */
export function case16(initial: Changes, bus: string, final: Changes) {
  const letters = (pins = '') =>
    [...'dpvwemxl'].map((pin) => (`${pins}emx`.includes(pin) ? pin : pin === 'w' ? 'r' : '-')).join('');
  return build({ ...REGISTERS_16, ...initial }, bus, final, letters);
}

function build(initial: RegisterValues, bus: string, final: Changes, third: (pins?: string) => string) {
  const [before, after] = [new Map<number, number>(), new Map<number, number>()];
  const cycles = bus
    .trim()
    .split(/\s+/)
    .map((cycle) => {
      if (cycle === 'halted') return [null, null, '--------'];
      const [place, byte, pins] = cycle.split(':');
      const [address, value] = [parseInt(place, 16), byte ? parseInt(byte, 16) : null];
      if (value !== null && !pins?.includes('w') && !after.has(address)) before.set(address, value);
      if (value !== null) after.set(address, value);
      return [address, value, third(pins)];
    });
  return {
    name: 'example',
    initial: { ...initial, ram: [...before] },
    final: { ...initial, ...final, ram: [...after] },
    cycles,
  };
}

export const inx = case8({ x: 7 }, '200:e8 201:00', { pc: 0x201, x: 8 });
export const inx16 = case16({ x: 7 }, '200:e8:dp 201', { pc: 0x201, x: 8 });
