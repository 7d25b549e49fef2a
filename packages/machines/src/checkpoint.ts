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
  if (value instanceof Rom) return value.save();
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
