/**
 * What a host needs at run time: the CPU interface, the bus, and two ready-made buses.
 *
 * @module
 */
export { Signal, type Bus } from './bus.js';
export type { CpuControls, CpuOptions, TrapPoint } from './control.js';
export {
  controlOf,
  isCpu16,
  type ControlledCpu,
  type Cpu,
  type Cpu8,
  type Cpu16,
  type CpuStatus,
  type RegisterValues,
} from './cpu.js';
export { Cpu65Error, SnapshotError } from './errors.js';
export { hex } from './hex.js';
export type { AddressSpace } from './memory/address-space.js';
export type { Device, DeviceLocation, MemoryLocation } from './memory/device.js';
export { MemoryMap } from './memory/memory-map.js';
export type { TimedBusSnapshot } from './memory/timed-bus-snapshot.js';
export { TimedBus, type IdleListener, type TimedBusOptions } from './memory/timed-bus.js';
export type { Timer } from './memory/timers.js';
export { findByName, type Named } from './named.js';
export { ownValuesOf } from './register-values.js';
export type { InterruptName, PinSnapshot, ProgressSnapshot, Snapshot } from './snapshot/format.js';
export type { FieldsOf, OnChipDevice, OptionalPin, OwnRegister, OwnRegisters, Traits } from './traits.js';
export {
  addressLinesOf,
  busAddress,
  hasNarrowBus,
  instructionBytes,
  operandBytes,
  programAddressBits,
  registerModelOf,
} from './variant.js';
export type {
  ChipSizes,
  Flow,
  OpcodeInfo,
  Operand,
  OperandSyntax,
  RegisterModel,
  Standing,
  Variant,
  Width,
  Widths,
} from './variant.js';
