import type { RegisterValues, Traits } from '@cpu65/core';

/** Scrambles a 32-bit number, so that neighbouring inputs give unrelated outputs. */
function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

/** The number at place `index` of the sequence `seed`. With it, 16 MB of random memory need not be stored. */
export function noise(seed: number, index: number): number {
  return scramble(scramble(seed + 1) + Math.imul(index + 1, 0x9e3779b9));
}

/** A repeatable source of choices. */
export class Random {
  #index = 0;

  constructor(private readonly seed: number) {}

  /** A whole number from 0 to `limit` - 1. */
  below(limit: number): number {
    return noise(this.seed, this.#index++) % limit;
  }

  oneIn(times: number): boolean {
    return this.below(times) === 0;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)]!;
  }

  /** Values for the registers and latches that any of these variants declares. */
  ownRegisters(variants: readonly Traits[]): Record<string, number> {
    const declared = variants.flatMap(({ registers, latches }) =>
      Object.entries({ ...registers, ...latches }),
    );
    return Object.fromEntries(declared.map(([name, { bits }]) => [name, this.below(2 ** bits)]));
  }

  /** Values for all of a 65816's registers, which a CPU will cut to its own widths. */
  registers(): Required<RegisterValues> {
    const [byte, word] = [(): number => this.below(0x100), (): number => this.below(0x10000)];
    const d = this.oneIn(2) ? word() : word() & 0xff00;
    return {
      a: word(),
      x: word(),
      y: word(),
      s: word(),
      pc: word(),
      p: byte(),
      d,
      dbr: byte(),
      pbr: byte(),
      e: this.below(2),
    };
  }
}
