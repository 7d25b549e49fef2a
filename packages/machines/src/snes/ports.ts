import type { Device, MemoryMap } from '@cpu65/core';

/** Some registers, which appear in every system bank. `port` is the low 16 bits of the address. */
export interface Ports {
  /** What a read gives; `undefined` for open bus. */
  peek?(port: number, openBus: number): number | undefined;
  /** A read's side effects. */
  afterRead?(port: number): void;
  write?(port: number, value: number): void;
}

/** One device for all of `$2100-$43FF`, which hands each access to the registers that own the address. */
export class PortDecoder implements Device {
  private readonly readers = new Map<number, Ports>();
  private readonly writers = new Map<number, Ports>();

  constructor(private readonly map: MemoryMap) {}

  addReads(first: number, last: number, ports: Ports): void {
    for (let port = first; port <= last; port++) this.readers.set(port, ports);
  }

  addWrites(first: number, last: number, ports: Ports): void {
    for (let port = first; port <= last; port++) this.writers.set(port, ports);
  }

  add(first: number, last: number, ports: Ports): void {
    this.addReads(first, last, ports);
    this.addWrites(first, last, ports);
  }

  peek(address: number): number | undefined {
    return this.readers.get(address & 0xffff)?.peek?.(address & 0xffff, this.map.openBus);
  }

  read(address: number): number | undefined {
    const value = this.peek(address);
    this.readers.get(address & 0xffff)?.afterRead?.(address & 0xffff);
    return value;
  }

  write(address: number, value: number): void {
    this.writers.get(address & 0xffff)?.write?.(address & 0xffff, value);
  }
}
