import type { Snapshot } from './snapshot/format.js';

/** `waiting` follows WAI, `stopped` follows STP and `jammed` follows an NMOS JAM opcode. */
export type CpuStatus = 'running' | 'waiting' | 'stopped' | 'jammed';

/** The registers as plain numbers. The last four exist on the 65816 only. */
export interface RegisterValues {
  a: number;
  x: number;
  y: number;
  s: number;
  pc: number;
  p: number;
  d?: number;
  dbr?: number;
  pbr?: number;
  e?: number;
}

/** What every variant offers. A value written to a register is cut to that register's present width. */
export interface Cpu {
  /** The variant's id, such as `6502` or `65816`. */
  readonly id: string;
  /** On the 65816, all 16 bits whatever M is. */
  a: number;
  x: number;
  y: number;
  s: number;
  pc: number;
  /** On the 8-bit chips, bit 5 reads 1 and bit 4 reads 0. */
  p: number;
  /** Every cycle so far. Inside a bus call, the number of cycles before this one. */
  cycles: number;

  readonly status: CpuStatus;
  /** False inside a bus call, and while `tick` or RDY has left an instruction or interrupt entry unfinished. */
  readonly betweenInstructions: boolean;
  /** True when an interrupt or reset has been accepted, so that its entry comes before the next instruction. */
  readonly interruptPending: boolean;

  /** A copy of all the registers. */
  getRegisters(): RegisterValues;
  /** Sets `e` and `p` first, so that the others are cut to the new widths. Ignores registers the chip lacks. */
  setRegisters(values: Partial<RegisterValues>): void;

  /** Runs the reset sequence on the bus, now. */
  reset(): void;
  /** Runs whole instructions until `cycles` cycles have passed, and returns the number run. */
  run(cycles: number): number;
  /**
   * Runs one instruction (or the rest of one), one interrupt entry, or one halted or stalled cycle, and returns
   * its cycles.
   */
  step(): number;
  /** Runs one cycle. */
  tick(): void;
  /** From a bus call or hook: makes `run` return after the current instruction. */
  stop(): void;

  /**
   * Drives the level-sensitive IRQ line, which is asserted while any device asserts it.
   *
   * @param device - Which of the devices sharing the line this is, 0 to 29. The default is 0.
   */
  setIrq(asserted: boolean, device?: number): void;
  /** Drives NMI. Each change from released to asserted requests one interrupt. */
  setNmi(asserted: boolean): void;
  /** Holds the CPU in reset; the reset sequence follows the release. */
  setReset(asserted: boolean): void;
  /** `true` stalls the CPU: it repeats its bus cycle until released. */
  setRdy(asserted: boolean): void;

  /** The whole state at any cycle, as plain JSON data. */
  snapshot(): Snapshot;
  /** Takes up a snapshot's state, or throws a `SnapshotError` and changes nothing. */
  restore(snapshot: Snapshot): void;
}

/** A 6502 or 65C02. */
export interface Cpu8 extends Cpu {
  /** Drives SO. Each change from released to asserted sets the V flag. */
  setSo(asserted: boolean): void;
}

/** A 65816. Setting `e` or `p` applies the width rules as the chip would. */
export interface Cpu16 extends Cpu {
  d: number;
  dbr: number;
  pbr: number;
  /** 1 in emulation mode, 0 in native mode. */
  e: number;
  /** Called after each WDM with its operand byte. It may read and change every register. */
  onWdm: ((operand: number, cpu: Cpu16) => void) | undefined;
  /** Drives ABORT. Each change from released to asserted cancels one instruction's register changes. */
  setAbort(asserted: boolean): void;
}

/** Whether `cpu` has the 65816's registers. */
export function isCpu16(cpu: Cpu): cpu is Cpu16 {
  return 'pbr' in cpu;
}
