import { Signal, type Device, type MemoryLocation } from '@cpu65/core';
import type { Clock } from './clock.js';
import {
  decode,
  decodeSlow,
  IO,
  isShadowed,
  isSlowBank,
  isVideoMemory,
  LAST_ROM_BANK,
  NOWHERE,
  ROM_SPACE,
  SLOW_RAM,
} from './decode.js';
import type { IoSpace } from './io-space.js';
import { NoShadow, type Switches } from './switches.js';

/** The machine's three memories, and who hears of writes to the video's. */
export interface Memories {
  readonly fastRam: Uint8Array;
  readonly slowRam: Uint8Array;
  readonly rom: Uint8Array;
  readonly onVideoWrite: ((offset: number, value: number) => void) | undefined;
}

/** Answers at any address, with the cycle's true length. The bus asks it about all but plain fast RAM. */
export class Decoder implements Device {
  private readonly romStart: number;

  constructor(
    private readonly memories: Memories,
    private readonly switches: Switches,
    private readonly io: IoSpace,
    private readonly clock: Clock,
  ) {
    this.romStart = 0x1000000 - memories.rom.length;
  }

  read(address: number, signals: number): number {
    // The toolbox runs from here, so it has a short way.
    if (address < this.romStart) return this.readDecoded(address, signals);
    this.clock.fastCycle();
    return this.memories.rom[address - this.romStart]!;
  }

  write(address: number, value: number, signals: number): void {
    const { switches } = this;
    const place = decode(address, true, switches);
    if (place === IO) {
      this.timeIo(address & 0xffff, true);
      this.io.write(address & 0xffff, value, signals);
    } else if (isSlowBank(address)) {
      this.writeSlow(place, value);
    } else if (place === NOWHERE) {
      this.clock.fastCycle();
    } else {
      if (isShadowed(place, switches)) this.writeSlow(decodeSlow(address, true, switches), value);
      if (place < this.memories.fastRam.length) this.memories.fastRam[place] = value;
    }
  }

  peek(address: number): number {
    const place = decode(address, false, this.switches);
    return place === IO ? this.io.peek(address & 0xffff) : this.byteAt(place, address);
  }

  poke(address: number, value: number): void {
    if (decode(address, false, this.switches) === IO) return this.io.poke(address & 0xffff, value);
    const cell = this.locate(address);
    if (cell) cell.memory[cell.offset] = value;
  }

  /** The byte of memory that an access reaches, if it reaches one. */
  locate(address: number, direction: 'read' | 'write' = 'read'): MemoryLocation | undefined {
    const { fastRam, slowRam, rom } = this.memories;
    const port = address & 0xffff;
    let place = decode(address, direction === 'write', this.switches);
    if (place === IO) {
      if (direction === 'write') return undefined;
      if (!this.io.isFirmware(port)) return this.io.deviceAt(port)?.locate?.(port);
      place = LAST_ROM_BANK | port;
    }
    if (place >= this.romStart) return { memory: rom, offset: place - this.romStart };
    if (isSlowBank(place)) return { memory: slowRam, offset: place - SLOW_RAM };
    return place >= 0 && place < fastRam.length ? { memory: fastRam, offset: place } : undefined;
  }

  private readDecoded(address: number, signals: number): number {
    const { switches } = this;
    const pullsVector = signals & Signal.Vector && !(switches.shadow & NoShadow.IoAndCard);
    const place = pullsVector ? LAST_ROM_BANK | address : decode(address, false, switches);
    if (place === IO) {
      this.timeIo(address & 0xffff, false);
      return this.io.read(address & 0xffff, signals);
    }
    if (isSlowBank(address)) this.clock.slowCycle();
    else if (place >= ROM_SPACE) this.clock.fastCycle();
    return this.byteAt(place, address);
  }

  private byteAt(place: number, address: number): number {
    const { fastRam, slowRam, rom } = this.memories;
    if (place >= this.romStart) return rom[place - this.romStart]!;
    if (isSlowBank(place)) return slowRam[place - SLOW_RAM]!;
    // The 65816 puts the bank on the data bus first, and where nothing answers, it lingers there.
    return place < fastRam.length ? fastRam[place]! : address >> 16;
  }

  private timeIo(port: number, writing: boolean): void {
    if (this.io.isFast(port, writing)) this.clock.fastCycle();
    else this.clock.slowCycle();
  }

  private writeSlow(place: number, value: number): void {
    this.clock.slowCycle();
    if (place === NOWHERE) return;
    const offset = place - SLOW_RAM;
    if (isVideoMemory(offset)) this.memories.onVideoWrite?.(offset, value);
    this.memories.slowRam[offset] = value;
  }
}
