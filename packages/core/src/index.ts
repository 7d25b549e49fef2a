/**
 * What a host needs at run time: the bus, the CPU interface and the memory map.
 *
 * @module
 */
export { Signal, type Bus } from './bus.js';
export { isCpu16, type Cpu, type Cpu8, type Cpu16, type CpuStatus, type RegisterValues } from './cpu.js';
export { Cpu65Error, SnapshotError } from './errors.js';
export { hex } from './hex.js';
export type { Device } from './memory/device.js';
export { MemoryMap } from './memory/memory-map.js';
export type { InterruptName, PinSnapshot, ProgressSnapshot, Snapshot } from './snapshot/format.js';
export { instructionBytes, operandBytes } from './variant.js';
export type {
  Flow,
  OpcodeInfo,
  Operand,
  OperandSyntax,
  Standing,
  Variant,
  Width,
  Widths,
} from './variant.js';
