import { rockwell65C02, synertek65C02, wdc65C02 } from '@cpu65/cmos65c02/definition';
import { hex, type RegisterValues, type Variant } from '@cpu65/core';
import { mos6502, ricoh2A03 } from '@cpu65/nmos6502/definition';
import { wdc65816 } from '@cpu65/w65816/definition';

export { family } from '@cpu65/tools';
export { mos6502, ricoh2A03, rockwell65C02, synertek65C02, wdc65816, wdc65C02 };
export const cmos = [wdc65C02, rockwell65C02, synertek65C02];

export const Flag = { C: 0x01, Z: 0x02, I: 0x04, D: 0x08, X: 0x10, M: 0x20, V: 0x40, N: 0x80 };

/** A CPU about to run `code` at $0200, in emulation mode unless told otherwise. `log` fills with `r 0200` and so on. */
export function boot(
  variant: Variant,
  code: Iterable<number>,
  registers: Partial<RegisterValues> = {},
  bytes: Record<number, number> = {},
) {
  const memory = new Map(Object.entries(bytes).map(([address, value]) => [Number(address), value]));
  [...code].forEach((byte, offset) => memory.set(0x200 + offset, byte));
  const log: string[] = [];
  const cpu = variant.create({
    read(address) {
      log.push(`r ${hex(address, 4)}`);
      return memory.get(address) ?? 0;
    },
    write(address, value) {
      log.push(`w ${hex(address, 4)}`);
      memory.set(address, value);
    },
    idle: (address) => void log.push(`i ${hex(address, 4)}`),
  });
  cpu.setRegisters({ e: 1, p: 0x30, s: 0x1ff, pc: 0x200, ...registers });
  return { cpu, memory, log };
}
