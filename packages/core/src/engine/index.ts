/**
 * What generated engines and the variants' classes run on. Its members are an agreement between the compiler and
 * the core of the same release; hosts have no use for them.
 *
 * @module
 */
export * from './actions.js';
export { BaseCpu } from './base-cpu.js';
export { BaseCpu16 } from './base-cpu16.js';
export { BaseCpu8 } from './base-cpu8.js';
export { expandCycleTable, type Engine } from './engine.js';
export type { Line } from './line.js';
export type { State } from './state.js';
