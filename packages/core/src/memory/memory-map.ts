import type { Bus } from '../bus.js';
import { Cpu65Error } from '../errors.js';
import { hex } from '../hex.js';
import { NOTHING, type Device } from './device.js';
import { PageTable } from './page-table.js';

/**
 * A bus made of RAM, ROM and devices. Ranges include both ends, and a later mapping replaces an earlier one,
 * at any time: that is how to switch banks. Any range works. Memory that runs unbroken from address 0 is the
 * fastest, and then whole 256-byte pages.
 *
 * @example
 * ```ts
 * import { MemoryMap } from '@cpu65/core';
 *
 * const rom = new Uint8Array(4 * 0x4000).fill(0xea, 0x4000);
 * const map = new MemoryMap(16);
 * map.mapRam(0x0000, 0x1fff, new Uint8Array(0x800)); // 2 KiB, seen four times
 * map.mapRom(0x8000, 0xbfff, rom);
 * map.mapDevice(0x4000, 0x4000, {
 *   write: (_address, bank) => map.mapRom(0x8000, 0xbfff, rom, (bank & 3) * 0x4000),
 * });
 *
 * map.write(0x4000, 1, 0);
 * console.log(map.read(0x8000, 0)); // 234, from the second bank
 * ```
 */
export class MemoryMap implements Bus {
  /** The last byte on the data bus, which a read of an unmapped address sees again. */
  openBus = 0;

  // Copies from the page tables. Those only declared are mostly assigned once, and V8 then takes them as constants.
  declare private readonly readViews: readonly (Uint8Array | undefined)[];
  declare private readonly writeViews: readonly (Uint8Array | undefined)[];
  declare private directReads: Uint8Array;
  declare private directWrites: Uint8Array;
  private directReadEnd = 0;
  private directWriteEnd = 0;
  private readonly reads: PageTable;
  private readonly writes: PageTable;

  constructor(readonly addressBits: 16 | 24 = 16) {
    if (addressBits !== 16 && addressBits !== 24) {
      throw new Cpu65Error(`a memory map has 16 or 24 address bits, not ${addressBits}`);
    }
    this.reads = new PageTable(1 << (addressBits - 8));
    this.writes = new PageTable(1 << (addressBits - 8));
    this.readViews = this.reads.views;
    this.writeViews = this.writes.views;
  }

  // V8 inlines these into a CPU from a budget of bytes, so they are kept small: even a test for a negative
  // address would cost a tenth of the speed.

  /** One read cycle. As from a CPU, the address must be a whole number from 0 up. */
  read(address: number, signals: number): number {
    return (this.openBus =
      address < this.directReadEnd ? this.directReads[address]! : this.readByTable(address, signals));
  }

  /** One write cycle. As from a CPU, the address must be a whole number from 0 up. */
  write(address: number, value: number, signals: number): void {
    this.openBus = value;
    if (address < this.directWriteEnd) this.directWrites[address] = value;
    else this.writeByTable(address, value, signals);
  }

  /** An internal or halted cycle selects nothing, so no device sees it. */
  idle(): void {}

  /** The byte that a read would give, with no side effects. A device without `peek` shows as open bus. */
  peek(address: number): number {
    const view = this.readViews[address >> 8];
    return (
      (view ? view[address & 0xff]! : (this.reads.deviceAt(address).peek?.(address) ?? this.openBus)) & 0xff
    );
  }

  /** Changes the byte that a read would give, in ROM too, with no side effects. */
  poke(address: number, value: number): void {
    const view = this.readViews[address >> 8];
    if (view) view[address & 0xff] = value;
    else this.reads.deviceAt(address).poke?.(address, value);
  }

  /** Maps `bytes`, from `offset` on, for reading and writing. They repeat if the range is longer. */
  mapRam(start: number, end: number, bytes: Uint8Array, offset = 0): void {
    this.mapReads(start, end, bytes, offset);
    this.mapWrites(start, end, bytes, offset);
  }

  /** Like `mapRam`, but writes are lost. */
  mapRom(start: number, end: number, bytes: Uint8Array, offset = 0): void {
    this.mapReads(start, end, bytes, offset);
    this.mapWrites(start, end, NOTHING);
  }

  /** Sends the reads and writes of a range to a device. */
  mapDevice(start: number, end: number, device: Device): void {
    this.mapReads(start, end, device);
    this.mapWrites(start, end, device);
  }

  /** Leaves a range as open bus. */
  unmap(start: number, end: number): void {
    this.mapDevice(start, end, NOTHING);
  }

  /** Changes where reads go and leaves writes alone, as for ROM that lies over RAM. */
  mapReads(start: number, end: number, source: Uint8Array | Device, offset = 0): void {
    this.map(this.reads, start, end, source, offset);
    const { direct, directEnd } = this.reads;
    if (direct && direct !== this.directReads) this.directReads = direct;
    this.directReadEnd = directEnd;
  }

  /** Changes where writes go and leaves reads alone, as for a mapper's registers under its ROM. */
  mapWrites(start: number, end: number, target: Uint8Array | Device, offset = 0): void {
    this.map(this.writes, start, end, target, offset);
    const { direct, directEnd } = this.writes;
    if (direct && direct !== this.directWrites) this.directWrites = direct;
    this.directWriteEnd = directEnd;
  }

  /**
   * Makes a range repeat another, and follow it through later remapping. A device sees the original address.
   * For fixed memory it is faster to map the same bytes twice.
   */
  mirror(start: number, end: number, originalStart: number, originalEnd = originalStart + end - start): void {
    this.checkRange(start, end);
    this.checkRange(originalStart, originalEnd);
    if (start <= originalEnd && originalStart <= end) {
      throw new Cpu65Error(
        `the mirror ${rangeText(start, end)} overlaps ${rangeText(originalStart, originalEnd)}`,
      );
    }
    const original = (address: number): number =>
      originalStart + ((address - start) % (originalEnd - originalStart + 1));
    this.mapDevice(start, end, {
      read: (address, signals) => this.read(original(address), signals),
      write: (address, value, signals) => this.write(original(address), value, signals),
      peek: (address) => this.peek(original(address)),
      poke: (address, value) => this.poke(original(address), value),
    });
  }

  private readByTable(address: number, signals: number): number {
    const view = this.readViews[address >> 8];
    return view !== undefined ? view[address & 0xff]! : this.readDevice(address, signals);
  }

  private writeByTable(address: number, value: number, signals: number): void {
    const view = this.writeViews[address >> 8];
    if (view !== undefined) view[address & 0xff] = value;
    else this.writeDevice(address, value, signals);
  }

  private readDevice(address: number, signals: number): number {
    return (this.reads.deviceAt(address).read?.(address, signals) ?? this.openBus) & 0xff;
  }

  private writeDevice(address: number, value: number, signals: number): void {
    this.writes.deviceAt(address).write?.(address, value, signals);
  }

  private map(table: PageTable, start: number, end: number, to: Uint8Array | Device, offset: number): void {
    this.checkRange(start, end);
    if (!ArrayBuffer.isView(to)) return table.setDevice(start, end, to);
    if (!Number.isInteger(offset) || offset < 0 || offset >= to.length) {
      throw new Cpu65Error(`cannot map ${rangeText(start, end)} from offset ${offset} of ${to.length} bytes`);
    }
    table.setMemory(start, end, to, offset);
  }

  private checkRange(start: number, end: number): void {
    const whole = Number.isInteger(start) && Number.isInteger(end);
    if (whole && start >= 0 && start <= end && end < 1 << this.addressBits) return;
    throw new Cpu65Error(`${rangeText(start, end)} is not a range of ${this.addressBits}-bit addresses`);
  }
}

function rangeText(start: number, end: number): string {
  return `$${hex(start, 4)}-$${hex(end, 4)}`;
}
