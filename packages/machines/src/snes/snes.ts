import { MemoryMap, type Bus, type Cpu, type Variant } from '@cpu65/core';
import type { Beam, Machine } from '@cpu65/tools';
import { checkpointOf, Rom } from '../checkpoint.js';
import type { MachineOptions, MachineType } from '../machine-type.js';
import { createCpu, hearsIrq, refuseCartridge, requireAddressBits, start } from '../wiring.js';
import { Arithmetic } from './arithmetic.js';
import { mapCartridge } from './cartridge.js';
import { Dma } from './dma.js';
import { PortDecoder } from './ports.js';
import { ControllerPorts, SoundPorts, WorkRam } from './small-ports.js';
import { accessClocks, Timing } from './timing.js';
import { VideoPorts } from './video-ports.js';

const INTERNAL_CLOCKS = 6;
/** The chip leaves it to chance. The reset takes 3 from this, which gives the `$01FF` that bsnes-plus logs start with. */
const POWER_ON_S = 0x0102;

/** What a SNES program has written to the video ports. */
export interface SnesVideo {
  /** The last byte written to each of `$2100-$2133`. */
  readonly registers: Uint8Array;
  readonly vram: Uint8Array;
  readonly cgram: Uint8Array;
  readonly oam: Uint8Array;
}

/** A running `snes`. */
export interface SnesMachine extends Machine {
  /** At 21.477 MHz, since power-on. */
  readonly masterClocks: number;
  readonly beam: Beam;
  readonly video: SnesVideo;
  /** Empty if the cartridge has none. */
  readonly saveRam: Uint8Array;
  screenText(): string;
}

class Snes implements SnesMachine, Bus {
  readonly variant: Variant;
  readonly cpu: Cpu;
  readonly exitCode = undefined;
  readonly beam: Timing;
  readonly video: VideoPorts;
  readonly saveRam: Uint8Array;
  private readonly map = new MemoryMap(24);
  private readonly workRam = new WorkRam();
  private readonly arithmetic = new Arithmetic();
  private readonly sound = new SoundPorts();
  private readonly controllers = new ControllerPorts(() => this.video.latchBeam());
  private readonly dma: Dma;
  private readonly rom: Rom;
  private fastRom = false;

  constructor(options: MachineOptions) {
    requireAddressBits(snes, options.variant);
    refuseCartridge('snes', options.program);
    this.variant = options.variant;
    this.cpu = createCpu(this, options);
    this.cpu.s = POWER_ON_S;
    this.beam = new Timing(this.cpu);
    this.video = new VideoPorts(this.beam);
    this.dma = new Dma(this.map, this.beam);

    const { rom, saveRam } = mapCartridge(this.map, options.program);
    this.rom = new Rom(rom);
    this.saveRam = saveRam;
    this.map.mapRam(0x7e0000, 0x7fffff, this.workRam.bytes);
    const ports = this.decodePorts();
    for (let bank = 0; bank <= 0xff; bank++) {
      if (bank & 0x40) continue;
      this.map.mapRam(bank << 16, (bank << 16) + 0x1fff, this.workRam.bytes);
      this.map.mapDevice((bank << 16) + 0x2100, (bank << 16) + 0x43ff, ports);
    }
  }

  get masterClocks(): number {
    return this.beam.masterClocks;
  }

  get interruptToCome(): boolean {
    return this.beam.nmiToCome || (this.beam.irqToCome && hearsIrq(this.cpu));
  }

  read(address: number, signals: number): number {
    this.spend(accessClocks(address, this.fastRom));
    return this.map.read(address, signals);
  }

  write(address: number, value: number, signals: number): void {
    this.spend(accessClocks(address, this.fastRom));
    this.map.write(address, value, signals);
  }

  idle(): void {
    this.spend(INTERNAL_CLOCKS);
  }

  peek(address: number): number {
    return this.map.peek(address);
  }

  poke(address: number, value: number): void {
    this.map.poke(address, value);
    this.rom.markChanged();
  }

  screenText(): string {
    return this.video.screenText();
  }

  checkpoint(): () => void {
    const { map, beam, video, dma, workRam, arithmetic, sound, controllers } = this;
    return checkpointOf(this.cpu, this, map, beam, video, dma, workRam, arithmetic, sound, controllers);
  }

  /** The rest of the machine runs here, inside the CPU's bus call, and may raise interrupts. */
  private spend(clocks: number): void {
    if (this.dma.countdown > 0 && --this.dma.countdown === 0) this.dma.run(clocks);
    this.beam.advance(clocks);
  }

  private decodePorts(): PortDecoder {
    const ports = new PortDecoder(this.map);
    ports.add(0x2100, 0x213f, this.video);
    ports.add(0x2140, 0x217f, this.sound);
    ports.add(0x2180, 0x2183, this.workRam);
    ports.addReads(0x4016, 0x4017, this.controllers);
    ports.addWrites(0x4200, 0x4200, this.beam);
    ports.addWrites(0x4201, 0x4201, this.controllers);
    ports.addWrites(0x4202, 0x4206, this.arithmetic);
    ports.addWrites(0x4207, 0x420a, this.beam);
    ports.addWrites(0x420b, 0x420b, { write: (_, value) => this.dma.request(value) });
    ports.addWrites(0x420d, 0x420d, { write: (_, value) => void (this.fastRom = (value & 1) !== 0) });
    ports.addReads(0x4210, 0x4212, this.beam);
    ports.addReads(0x4213, 0x4213, this.controllers);
    ports.addReads(0x4214, 0x4217, this.arithmetic);
    ports.addReads(0x4218, 0x421f, this.controllers);
    ports.add(0x4300, 0x437f, this.dma);
    return ports;
  }
}

/**
 * The CPU's side of an NTSC Super Nintendo, with no picture or sound.
 *
 * @example
 * ```ts
 * import { snes } from '@cpu65/machines';
 * import { assemble } from '@cpu65/tools';
 * import { wdc65816 } from '@cpu65/w65816/definition';
 *
 * const program = assemble(".org $8000\nlda #'A'\nsta $2118", wdc65816);
 * const machine = snes.create({ variant: wdc65816, program });
 * machine.cpu.run(6);
 * console.log(machine.screenText(), machine.masterClocks);
 * ```
 */
export const snes: MachineType<SnesMachine> = {
  id: 'snes',
  defaultCpu: '65816',
  addressBits: 24,
  create: (options) => start(new Snes(options), options),
};
