/**
 * The insides of a CPU and a `TimedBus`, for `@cpu65/recompiler` of the same version alone. None of it is public, and
 * any of it may change.
 *
 * @module
 * @hidden
 */
import type { Cpu } from './cpu.js';
import { BaseCpu } from './engine/base-cpu.js';
import type { State as EngineState } from './engine/state.js';
import type { Heap } from './memory/heap.js';
import type { TimedBus } from './memory/timed-bus.js';

export { refuse, requireOptions } from './arguments.js';
export type { Accelerator } from './engine/state.js';
export { interpret, SLICE } from './engine/supervisor.js';
export { NO_ADDRESS } from './engine/traps.js';
export { HeapLayout, type Heap } from './memory/heap.js';
export { unpackTree, type VariantTree } from './tree/packed.js';
export {
  BYTE,
  calculate,
  type BusCycle,
  type Expression,
  type Operator,
  type Statement,
} from './tree/tree.js';

/** With the member that core's declarations leave out. */
export type State = EngineState & { step(s: EngineState): void };

export interface BusInternals extends Pick<TimedBus, 'addressBits' | 'idleClocks' | 'openBus'> {
  left: number;
  readonly mappingVersion: number;
  readonly mostClocks: number;
  readonly heap: Heap;
  readonly isUnaltered: boolean;
  readonly hasIdleListeners: boolean;
}

export function internalsOf(bus: TimedBus): BusInternals {
  return bus;
}

/** Undefined for a CPU that cpu65 did not make. */
export function stateOf(cpu: Cpu): State | undefined {
  return cpu instanceof BaseCpu ? cpu.state : undefined;
}

/** What an engine carries for the recompiler. */
export function packedTreeOf({ engine }: State): string | undefined {
  return engine.tree;
}
