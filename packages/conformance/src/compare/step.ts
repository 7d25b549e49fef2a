import { Signal, type Bus, type Cpu, type CpuStatus, type RegisterValues } from '@cpu65/core';

/** One bus call of a {@link Step}. */
export interface StepCycle {
  readonly kind: 'read' | 'write' | 'idle';
  readonly address: number;
  /** `null` for an idle cycle. */
  readonly value: number | null;
  /** The bits of `Signal`. */
  readonly signals: number;
}

/** One instruction, or one interrupt entry, as one CPU ran it. */
export interface Step {
  /** The variant's id. */
  readonly cpu: string;
  readonly before: RegisterValues;
  readonly after: RegisterValues;
  readonly status: CpuStatus;
  readonly cycles: readonly StepCycle[];
}

/** Listens on a CPU's bus, and turns each `step()` into a `Step`. */
export class StepRecorder {
  #cycles: StepCycle[] = [];

  readonly tap = (bus: Bus): Bus => ({
    read: (address, signals) => {
      const value = bus.read(address, signals) & 0xff;
      this.#cycles.push({ kind: 'read', address, value, signals });
      return value;
    },
    write: (address, value, signals) => {
      this.#cycles.push({ kind: 'write', address, value, signals });
      bus.write(address, value, signals);
    },
    idle: (address, signals) => {
      this.#cycles.push({ kind: 'idle', address, value: null, signals });
      if (bus.idle) bus.idle(address, signals);
      else bus.read(address, signals);
    },
  });

  step(cpu: Cpu): Step {
    const before = cpu.getRegisters();
    const cycles = (this.#cycles = []);
    cpu.step();
    return { cpu: cpu.id, before, after: cpu.getRegisters(), status: cpu.status, cycles };
  }
}

export function programAddress({ pc, pbr = 0 }: RegisterValues, offset = 0): number {
  return (pbr << 16) | ((pc + offset) & 0xffff);
}

/** Whether the cycle does none of the instruction's work. */
export function isSpare({ kind, signals }: StepCycle): boolean {
  return kind === 'idle' || (signals & Signal.Dummy) !== 0;
}

/** The step's opcode. An interrupt entry or a halted cycle has none. */
export function opcodeOf({ cycles: [first] }: Step): number | undefined {
  return first && first.signals & Signal.Sync && !isSpare(first) ? first.value! : undefined;
}

/** The bytes that the steps found in memory, before any write. */
export function bytesFound(steps: readonly Step[]): Map<number, number> {
  const found = new Map<number, number>();
  for (const { cycles } of steps) {
    const written = new Set<number>();
    for (const { kind, address, value } of cycles) {
      if (kind === 'write') written.add(address);
      else if (value !== null && !written.has(address) && !found.has(address)) found.set(address, value);
    }
  }
  return found;
}

/** The last byte written to each address. */
export function bytesWritten({ cycles }: Step): Map<number, number> {
  const written = new Map<number, number>();
  for (const { kind, address, value } of cycles) if (kind === 'write') written.set(address, value!);
  return written;
}
