import { isCpu16, type Cpu } from '@cpu65/core';
import type { ProgramIo } from '@cpu65/tools';

const EXIT = 0xe0;
const WRITE_BYTE = 0xe1;
const READ_BYTE = 0xe2;
const CARRY = 0x01;

/** Lets a 65816 program reach its host with `WDM`. Any other operand does nothing, as on the chip. */
export function serveWdm(cpu: Cpu, io: ProgramIo | undefined, onExit: (code: number) => void): void {
  if (!isCpu16(cpu)) return;
  cpu.onWdm = (operand) => {
    if (operand === EXIT) {
      onExit(cpu.a & 0xff);
      cpu.stop();
    } else if (operand === WRITE_BYTE) {
      io?.write('stdout', Uint8Array.of(cpu.a));
    } else if (operand === READ_BYTE) {
      const byte = io?.read(1)[0];
      cpu.a = (cpu.a & 0xff00) | (byte ?? 0);
      cpu.p = byte === undefined ? cpu.p | CARRY : cpu.p & ~CARRY;
    }
  };
}
