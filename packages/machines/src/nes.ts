import { MemoryMap, type Cpu, type Variant } from '@cpu65/core';
import type { Machine } from '@cpu65/tools';
import { checkpointOf, Rom } from './checkpoint.js';
import type { MachineOptions, MachineType } from './machine-type.js';
import { createCpu, refuseCartridge, requireAddressBits, start } from './wiring.js';

class Nes implements Machine {
  readonly variant: Variant;
  readonly cpu: Cpu;
  readonly exitCode = undefined;
  readonly interruptToCome = false;
  private readonly map = new MemoryMap(16);
  private readonly ram = new Uint8Array(0x800);
  /** Where the video and sound registers and the cartridge's own RAM would be. */
  private readonly upperRam = new Uint8Array(0x6000);
  private readonly rom: Rom;

  constructor(options: MachineOptions) {
    requireAddressBits(nes, options.variant);
    refuseCartridge('nes', options.program);
    this.variant = options.variant;
    this.rom = new Rom(new Uint8Array(options.program.rom ?? new Uint8Array(0x8000)));
    this.map.mapRam(0x0000, 0x1fff, this.ram);
    this.map.mapRam(0x2000, 0x7fff, this.upperRam);
    this.map.mapRom(0x8000, 0xffff, this.rom.bytes);
    this.cpu = createCpu(this.map, options);
  }

  peek(address: number): number {
    return this.map.peek(address);
  }

  poke(address: number, value: number): void {
    this.map.poke(address, value);
    this.rom.markChanged();
  }

  checkpoint(): () => void {
    return checkpointOf(this.cpu, this, this.map);
  }
}

/** An iNES cartridge of mapper 0 above plain RAM: enough for CPU logs such as nestest's. */
export const nes: MachineType = {
  id: 'nes',
  defaultCpu: 'nes6502',
  addressBits: 16,
  create: (options) => start(new Nes(options), options),
};
