import type { RegisterValues, Variant } from '@cpu65/core';
import { StepRecorder, type Step } from './step.js';

/** Where one instruction starts from. */
export interface Start {
  readonly registers: RegisterValues;
  readonly memory: ReadonlyMap<number, number>;
  /** The bytes that `memory` does not list. The default is 0. */
  readonly elsewhere?: (address: number) => number;
}

/** Runs one instruction on a new CPU. */
export function tryStep(variant: Variant, { registers, memory, elsewhere }: Start): Step {
  const written = new Map<number, number>();
  const recorder = new StepRecorder();
  const cpu = variant.create(
    recorder.tap({
      read: (address) => written.get(address) ?? memory.get(address) ?? elsewhere?.(address) ?? 0,
      write: (address, value) => void written.set(address, value),
    }),
  );
  cpu.setRegisters(registers);
  return recorder.step(cpu);
}

export function withRegisters(start: Start, registers: Partial<RegisterValues>): Start {
  return { ...start, registers: { ...start.registers, ...registers } };
}

export function withByte(start: Start, address: number, value: number): Start {
  return { ...start, memory: new Map(start.memory).set(address, value) };
}
