import type { BusCycle } from '../trace/bus-cycle.js';

/** A past cycle, with the debugger's two interrupt switches as they stood during it. */
export interface RecentCycle extends BusCycle {
  readonly irq: boolean;
  readonly nmi: boolean;
}

const CAPACITY = 1024;
const KINDS = ['read', 'write', 'idle'] as const;

/** The last cycles, in arrays of numbers so that recording them allocates nothing. */
export class RecentCycles {
  irq = false;
  nmi = false;
  private count = 0;
  private readonly addresses = new Uint32Array(CAPACITY);
  /** From the low end: data (8 bits), signals (8), kind (2), IRQ, NMI. */
  private readonly details = new Uint32Array(CAPACITY);

  add(kind: BusCycle['kind'], address: number, data: number | undefined, signals: number): void {
    const slot = this.count++ % CAPACITY;
    const switches = (this.irq ? 1 << 18 : 0) | (this.nmi ? 1 << 19 : 0);
    this.addresses[slot] = address;
    this.details[slot] = (data ?? 0) | (signals << 8) | (KINDS.indexOf(kind) << 16) | switches;
  }

  clear(): void {
    this.count = 0;
  }

  /** Up to `wanted` cycles, oldest first. `now` is the CPU's count of cycles. */
  last(wanted: number, now: number): RecentCycle[] {
    const length = Math.min(wanted, this.count, CAPACITY);
    return Array.from({ length }, (_, i) => {
      const slot = (this.count - length + i) % CAPACITY;
      const details = this.details[slot]!;
      const kind = KINDS[(details >> 16) & 3]!;
      return {
        cycle: now - length + i,
        kind,
        address: this.addresses[slot]!,
        data: kind === 'idle' ? undefined : details & 0xff,
        signals: (details >> 8) & 0xff,
        irq: (details & (1 << 18)) !== 0,
        nmi: (details & (1 << 19)) !== 0,
      };
    });
  }

  checkpoint(): () => void {
    const { count, irq, nmi } = this;
    const [addresses, details] = [this.addresses.slice(), this.details.slice()];
    return () => {
      [this.count, this.irq, this.nmi] = [count, irq, nmi];
      this.addresses.set(addresses);
      this.details.set(details);
    };
  }
}
