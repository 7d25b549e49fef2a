import { Cpu65Error } from '@cpu65/core';
import { addressText } from '../address.js';
import type { Machine, Reached } from '../machine.js';
import type { Segment } from '../program.js';

const PAGE_SIZE = 0x100;

/** What {@link Mirrors} asks: a machine, a `MemoryMap` or a `TimedBus`. */
export type Locator = Pick<Machine, 'locate'>;

/** A byte or register, in a form that compares: two views of one buffer have the same `holder`. */
export interface Place {
  readonly holder: object;
  readonly index: number;
}

/**
 * Tells which addresses reach the same byte or register. It asks anew each time, so it follows bank switching.
 *
 * @example
 * ```ts
 * import { MemoryMap } from '@cpu65/core';
 * import { Mirrors } from '@cpu65/tools';
 *
 * const bus = new MemoryMap(16);
 * bus.mapRam(0x0000, 0x1fff, new Uint8Array(0x800));
 * const mirrors = new Mirrors(bus);
 * console.log(mirrors.same(0x0010, 0x0810), mirrors.of(0x0010, 16).length); // true 4
 * ```
 */
export class Mirrors {
  /** @param locator - With none, or with one that has no `locate`, each address stands for itself alone. */
  constructor(private readonly locator: Locator = {}) {}

  /** The mirrors among a cartridge's `banks`, for a tool that has no machine. */
  static among(banks: readonly Segment[]): Mirrors {
    const byBank = new Map<number, Segment[]>();
    for (const segment of banks) {
      const last = (segment.address + segment.bytes.length - 1) >>> 16;
      for (let bank = segment.address >>> 16; bank <= last; bank++)
        byBank.set(bank, [...(byBank.get(bank) ?? []), segment]);
    }
    const locate = (wanted: number): Reached | undefined => {
      const found = byBank
        .get(wanted >>> 16)
        ?.find(({ address, bytes }) => wanted >= address && wanted < address + bytes.length);
      return found && { memory: found.bytes, offset: wanted - found.address };
    };
    return new Mirrors({ locate });
  }

  /** What an address reaches; `undefined` for open bus. */
  placeOf(address: number, direction: 'read' | 'write' = 'read'): Place | undefined {
    const reached = this.locator.locate?.(address, direction);
    if (!reached) return undefined;
    return 'memory' in reached
      ? { holder: reached.memory.buffer, index: reached.memory.byteOffset + reached.offset }
      : { holder: reached.device, index: reached.address };
  }

  /** Whether two addresses are equal, or reach the same thing. */
  same(first: number, second: number, direction: 'read' | 'write' = 'read'): boolean {
    if (first === second) return true;
    const [one, other] = [this.placeOf(first, direction), this.placeOf(second, direction)];
    return one !== undefined && one.holder === other?.holder && one.index === other.index;
  }

  /**
   * Every address of the bus from which a read reaches what one from `address` does, itself included, in order.
   * It looks at each page, which takes some milliseconds on 24 bits.
   */
  of(address: number, addressBits: number): number[] {
    const end = 2 ** addressBits;
    if (!Number.isInteger(addressBits) || addressBits < 8 || addressBits > 24)
      throw new Cpu65Error(`a bus has 8 to 24 address bits, not ${addressBits}`);
    if (!Number.isInteger(address) || address < 0 || address >= end)
      throw new Cpu65Error(`${addressText(address)} is not an address on a ${addressBits}-bit bus`);
    const wanted = this.placeOf(address);
    if (!wanted) return [address];
    const found = new Set([address]);
    for (let page = 0; page < end; page += PAGE_SIZE) {
      for (const candidate of this.candidatesIn(page, wanted, address))
        if (this.same(candidate, address)) found.add(candidate);
    }
    return [...found].sort((first, second) => first - second);
  }

  private candidatesIn(page: number, wanted: Place, address: number): number[] {
    const [first, last] = [this.placeOf(page), this.placeOf(page + PAGE_SIZE - 1)];
    if (!first && !last) return [page + (address % PAGE_SIZE)];
    if (first && first.holder === last?.holder) {
      if (first.holder !== wanted.holder) return [page + (address % PAGE_SIZE)];
      if (last.index - first.index === PAGE_SIZE - 1)
        return wanted.index >= first.index && wanted.index <= last.index
          ? [page + wanted.index - first.index]
          : [];
    }
    // The page is shared, or something repeats within it.
    return Array.from({ length: PAGE_SIZE }, (_, offset) => page + offset);
  }
}
