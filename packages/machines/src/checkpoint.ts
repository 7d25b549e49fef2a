import type { Cpu } from '@cpu65/core';

/**
 * Records a CPU and the state of some parts: each field that is a number, a boolean, undefined or memory.
 * The result puts them back.
 */
export function checkpointOf(cpu: Cpu, ...parts: readonly object[]): () => void {
  const snapshot = cpu.snapshot();
  const restorers = parts.flatMap((part) => Object.keys(part).map((key) => saveField(part, key)));
  return () => {
    cpu.restore(snapshot);
    for (const restore of restorers) restore?.();
  };
}

function saveField(part: object, key: string): (() => void) | undefined {
  const value: unknown = Reflect.get(part, key);
  if (value instanceof BankedRam || value instanceof Rom) return value.save();
  if (value instanceof Uint8Array) {
    const copy = value.slice();
    return () => value.set(copy);
  }
  return typeof value === 'object' ? undefined : () => Reflect.set(part, key, value);
}

/** Memory that only a debugger changes, so checkpoints share one copy until it does. */
export class Rom {
  private copy: Uint8Array | undefined;

  constructor(readonly bytes: Uint8Array) {}

  markChanged(): void {
    this.copy = undefined;
  }

  save(): () => void {
    const copy = (this.copy ??= this.bytes.slice());
    return () => {
      if (this.copy !== copy) this.bytes.set(copy);
      this.copy = copy;
    };
  }
}

const BANK = 0x10000;
const ZEROS = new Uint8Array(BANK);

/** Up to 16 MiB of memory, whose checkpoints share each 64 KiB bank that was not written between them. */
export class BankedRam {
  /** Read it freely; write through `write`. */
  readonly bytes: Uint8Array;
  private readonly written: Uint8Array;
  /** Each bank as it was when last saved or restored. */
  private saved: readonly Uint8Array[];

  constructor(banks: number) {
    this.bytes = new Uint8Array(banks * BANK);
    this.written = new Uint8Array(banks);
    this.saved = new Array<Uint8Array>(banks).fill(ZEROS);
  }

  write(address: number, value: number): void {
    this.bytes[address] = value;
    this.written[address >> 16] = 1;
  }

  save(): () => void {
    const banks = this.saved.map((copy, bank) =>
      this.written[bank] ? this.bytes.slice(bank * BANK, (bank + 1) * BANK) : copy,
    );
    this.markSaved(banks);
    return () => {
      banks.forEach((copy, bank) => {
        if (this.written[bank] || this.saved[bank] !== copy) this.bytes.set(copy, bank * BANK);
      });
      this.markSaved(banks);
    };
  }

  private markSaved(banks: readonly Uint8Array[]): void {
    this.saved = banks;
    this.written.fill(0);
  }
}
