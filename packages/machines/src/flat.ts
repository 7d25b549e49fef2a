import type { Bus, Cpu, Variant } from '@cpu65/core';
import type { Machine } from '@cpu65/tools';
import { BankedRam, checkpointOf } from './checkpoint.js';
import { serveWdm } from './host-calls.js';
import type { MachineOptions, MachineType } from './machine-type.js';
import { createCpu, refuseCartridge, start } from './wiring.js';

class Flat implements Machine, Bus {
  readonly variant: Variant;
  readonly cpu: Cpu;
  readonly interruptToCome = false;
  exitCode: number | undefined;
  private readonly ram: BankedRam;

  constructor(options: MachineOptions) {
    refuseCartridge('flat', options.program);
    this.variant = options.variant;
    this.ram = new BankedRam(1 << (this.variant.addressBits - 16));
    this.cpu = createCpu(this, options);
    serveWdm(this.cpu, options.io, (code) => (this.exitCode = code));
  }

  read(address: number): number {
    return this.ram.bytes[address]!;
  }

  write(address: number, value: number): void {
    this.ram.write(address, value);
  }

  idle(): void {}

  peek(address: number): number {
    return this.ram.bytes[address] ?? 0;
  }

  poke(address: number, value: number): void {
    this.ram.write(address, value);
  }

  checkpoint(): () => void {
    return checkpointOf(this.cpu, this);
  }
}

/**
 * RAM at every address, and nothing else. A 65816 reaches its host with `WDM`.
 *
 * @example
 * ```ts
 * import { flat } from '@cpu65/machines';
 * import { mos6502 } from '@cpu65/nmos6502/definition';
 * import { assemble } from '@cpu65/tools';
 *
 * const machine = flat.create({ variant: mos6502, program: assemble('lda #42\nsta $10', mos6502) });
 * machine.cpu.run(5);
 * console.log(machine.peek(0x10)); // 42
 * ```
 */
export const flat: MachineType = {
  id: 'flat',
  defaultCpu: '6502',
  create: (options) => start(new Flat(options), options),
};
