import { Cpu65Error, Signal, type Bus, type Cpu, type Variant } from '@cpu65/core';
import type { Beam, Machine } from '@cpu65/tools';
import { BankedRam, checkpointOf } from '../checkpoint.js';
import { serveWdm } from '../host-calls.js';
import type { MachineOptions, MachineType } from '../machine-type.js';
import { createCpu, hearsIrq, refuseCartridge, requireAddressBits, start } from '../wiring.js';
import { Clock } from './clock.js';
import { decode, IO, isShadowed, isSlowBank, LAST_ROM_BANK, NoShadow, NOWHERE, SLOW_RAM } from './decode.js';
import { Switches } from './switches.js';
import { textPage } from './text-page.js';

const FAST = 0x80;
const ROM_SIZES = [0x20000, 0x40000];

/** A running `iigs`. */
export interface IigsMachine extends Machine {
  /** Of the 14.318 MHz clock, since power-on. */
  readonly ticks: number;
  readonly beam: Beam;
  screenText(): string;
}

// There is no `idle`: the IIgs ignores VDA and VPA, so an internal cycle is a read like any other.
class Iigs implements IigsMachine, Bus {
  readonly variant: Variant;
  readonly cpu: Cpu;
  readonly beam: Clock;
  exitCode: number | undefined;
  /** Fast RAM, slow RAM and ROM, each at its own address. */
  private readonly memory = new BankedRam(0x100);
  private readonly switches = new Switches();

  constructor(options: MachineOptions) {
    requireAddressBits(iigs, options.variant);
    refuseCartridge('iigs', options.program);
    this.variant = options.variant;
    this.cpu = createCpu(this, options);
    this.beam = new Clock(this.cpu);
    serveWdm(this.cpu, options.io, (code) => (this.exitCode = code));
    if (options.firmware) this.loadRom(options.firmware);
  }

  get ticks(): number {
    return this.beam.ticks;
  }

  get interruptToCome(): boolean {
    return this.beam.irqToCome && hearsIrq(this.cpu);
  }

  read(address: number, signals: number): number {
    const { switches } = this;
    const pullsVector = signals & Signal.Vector && !(switches.shadow & NoShadow.IoAndCard);
    const place = pullsVector ? LAST_ROM_BANK | address : decode(address, false, switches);
    this.spend(place === IO || isSlowBank(address));
    const value = this.byteAt(place, address);
    if (place === IO) switches.touch(address & 0xffff, true);
    return value;
  }

  write(address: number, value: number): void {
    const place = decode(address, true, this.switches);
    const shadowed = place >= 0 && isShadowed(place, this.switches.shadow);
    this.spend(place === IO || shadowed || isSlowBank(address));
    if (place >= 0) this.memory.write(place, value);
    if (shadowed) this.memory.write(SLOW_RAM + place, value);
    if (place === IO) {
      this.switches.write(address & 0xffff, value);
      this.beam.write(address & 0xffff, value);
    }
  }

  peek(address: number): number {
    return this.byteAt(decode(address, false, this.switches), address);
  }

  poke(address: number, value: number): void {
    const place = decode(address, false, this.switches);
    if (place >= 0) this.memory.write(place, value);
    if (place === IO && isIoRom(address & 0xffff))
      this.memory.write(LAST_ROM_BANK | (address & 0xffff), value);
  }

  screenText(): string {
    return textPage(this.memory.bytes, this.switches);
  }

  checkpoint(): () => void {
    return checkpointOf(this.cpu, this, this.switches, this.beam);
  }

  private spend(slowAccess: boolean): void {
    if (slowAccess || !(this.switches.speed & FAST)) this.beam.slowCycle();
    else this.beam.fastCycle();
  }

  private byteAt(place: number, address: number): number {
    if (place >= 0) return this.memory.bytes[place] ?? 0;
    // The 65816 puts the bank on the data bus first, and it lingers there.
    if (place === NOWHERE) return address >> 16;
    const port = address & 0xffff;
    if (isIoRom(port)) return this.memory.bytes[LAST_ROM_BANK | port]!;
    return this.switches.peek(port) ?? this.beam.peek(port) ?? 0;
  }

  private loadRom(rom: Uint8Array): void {
    if (!ROM_SIZES.includes(rom.length)) {
      throw new Cpu65Error(`a IIgs ROM has 128 or 256 KiB, and this one has ${rom.length} bytes`);
    }
    rom.forEach((byte, index) => this.memory.write(0x1000000 - rom.length + index, byte));
  }
}

/** The slots' firmware, and the few bytes among the switches that the interrupt vectors point to. */
function isIoRom(port: number): boolean {
  return port >= 0xc100 || (port >= 0xc071 && port <= 0xc07f);
}

/**
 * The CPU's side of an Apple IIgs with 8 MiB of RAM, with no picture, sound, keyboard or disks. Its ROM is the
 * `firmware` option; without one, a program may be loaded into the ROM's space.
 *
 * @example
 * ```ts
 * import { iigs } from '@cpu65/machines';
 * import { assemble } from '@cpu65/tools';
 * import { wdc65816 } from '@cpu65/w65816/definition';
 *
 * const program = assemble(".org $2000\nlda #'A' + $80\nsta $0400", wdc65816);
 * const machine = iigs.create({ variant: wdc65816, program });
 * machine.cpu.run(6);
 * console.log(machine.screenText(), machine.ticks);
 * ```
 */
export const iigs: MachineType<IigsMachine> = {
  id: 'iigs',
  aliases: ['apple2gs'],
  defaultCpu: '65816',
  addressBits: 24,
  firmwareSizes: ROM_SIZES,
  create: (options) => start(new Iigs(options), options),
};
