import type { Bus, Cpu, Variant } from '@cpu65/core';

/** Stands between a CPU and its machine's bus, as a tracer or debugger does. */
export type BusTap = (bus: Bus) => Bus;

/** A CPU with its memory and devices, loaded and ready to run. */
export interface Machine {
  readonly variant: Variant;
  readonly cpu: Cpu;
  /** Set once the program has asked to exit. */
  readonly exitCode: number | undefined;
  /** Whether a device may yet interrupt the CPU as things stand, so that a jump to itself is only a wait. */
  readonly interruptToCome: boolean;
  /** The byte that a read would give, with no side effects. */
  peek(address: number): number;
  /** Changes the memory at an address, with no side effects. */
  poke(address: number, value: number): void;
  /** Records the CPU, memory and devices. The result puts them back, any number of times. */
  checkpoint(): () => void;
}
