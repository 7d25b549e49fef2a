import type { Device, TimedBus } from '@cpu65/core';

const BANK = 0x10000;
const PAGE = 0x1000;
const PAGE_WORDS = PAGE / 4;
const PAGES_PER_BANK = BANK / PAGE;
const ZEROS = new Int32Array(PAGE_WORDS);

/**
 * Whole banks of plain RAM from address 0, whose checkpoints share each page that is the same in both.
 *
 * To compare 16 MiB at each checkpoint would be slow. So a bank's writes go to a device at the start and after each
 * checkpoint. It notes the first of them, and maps the RAM in its own place.
 */
export class PagedRam {
  /** Read it freely; write through the bus or `poke`. */
  readonly bytes: Uint8Array;
  private readonly words: Int32Array;
  private readonly written = new Set<number>();
  private readonly watcher: Device = {
    write: (address, value) => {
      this.poke(address, value);
      this.mapWrites(address >> 16, this.bytes);
    },
    locate: (offset) => ({ memory: this.bytes, offset }),
  };
  /** Each page as it was when last saved or restored. */
  private saved: readonly Int32Array[];

  /** @param busyBanks - Those that may hold devices, and so are compared every time. */
  constructor(
    private readonly bus: TimedBus,
    banks: number,
    private readonly busyBanks: readonly number[],
  ) {
    this.bytes = bus.allocate(banks * BANK);
    this.words = new Int32Array(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length / 4);
    this.saved = new Array<Int32Array>(banks * PAGES_PER_BANK).fill(ZEROS);
    bus.mapReads(0, this.bytes.length - 1, this.bytes);
    bus.mapWrites(0, this.bytes.length - 1, this.watcher);
    for (const bank of busyBanks) this.mapWrites(bank, this.bytes);
  }

  poke(address: number, value: number): void {
    this.bytes[address] = value;
    if (address >= 0 && address < this.bytes.length) this.written.add(address >> 16);
  }

  save(): () => void {
    const changed = this.takeChangedBanks();
    const pages = (this.saved = this.saved.map((copy, page) =>
      changed.has(Math.floor(page / PAGES_PER_BANK)) && !this.holds(page, copy)
        ? this.words.slice(page * PAGE_WORDS, (page + 1) * PAGE_WORDS)
        : copy,
    ));
    return () => {
      const changedSince = this.takeChangedBanks();
      pages.forEach((copy, page) => {
        if (this.saved[page] !== copy || changedSince.has(Math.floor(page / PAGES_PER_BANK)))
          this.words.set(copy, page * PAGE_WORDS);
      });
      this.saved = pages;
    };
  }

  private holds(page: number, copy: Int32Array): boolean {
    const { words } = this;
    for (let index = 0; index < PAGE_WORDS; index++)
      if (words[page * PAGE_WORDS + index] !== copy[index]) return false;
    return true;
  }

  /** The banks that may differ from `saved`. From now on, they are watched again. */
  private takeChangedBanks(): Set<number> {
    const changed = [...this.written];
    this.written.clear();
    for (const bank of changed) if (!this.busyBanks.includes(bank)) this.mapWrites(bank, this.watcher);
    return new Set([...changed, ...this.busyBanks]);
  }

  private mapWrites(bank: number, target: Uint8Array | Device): void {
    this.bus.mapWrites(bank * BANK, (bank + 1) * BANK - 1, target, bank * BANK);
  }
}
