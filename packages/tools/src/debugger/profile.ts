import type { SymbolTable } from '../symbols/symbol-table.js';

/** The cycles spent in one routine, not counting those it calls. */
export interface ProfileRow {
  /** The nearest label at or before the code. Code with no label before it gets a row for each page. */
  readonly symbol: string | undefined;
  readonly address: number;
  readonly cycles: number;
}

/** Cycles by instruction address. */
export class Profile {
  /** It only grows, so that a checkpoint need copy no more than the counts. */
  private readonly slots = new Map<number, number>();
  private counts = new Float64Array(256);

  add(address: number, cycles: number): void {
    let slot = this.slots.get(address);
    if (slot === undefined) {
      slot = this.slots.size;
      this.slots.set(address, slot);
      if (slot === this.counts.length) this.grow();
    }
    this.counts[slot]! += cycles;
  }

  /** The busiest first. */
  bySymbol(symbols: SymbolTable): ProfileRow[] {
    const rows = new Map<string, ProfileRow>();
    for (const [instruction, slot] of this.slots) {
      const { name, address } = symbols.nearest(instruction) ?? { address: instruction & ~0xff };
      const key = `${address} ${name ?? ''}`;
      rows.set(key, { symbol: name, address, cycles: (rows.get(key)?.cycles ?? 0) + this.counts[slot]! });
    }
    return [...rows.values()]
      .filter(({ cycles }) => cycles > 0)
      .sort((first, second) => second.cycles - first.cycles || first.address - second.address);
  }

  checkpoint(): () => void {
    const counts = this.counts.slice(0, this.slots.size);
    return () => this.counts.fill(0).set(counts);
  }

  private grow(): void {
    const counts = new Float64Array(2 * this.counts.length);
    counts.set(this.counts);
    this.counts = counts;
  }
}
