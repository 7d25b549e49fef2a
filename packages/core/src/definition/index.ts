/**
 * The language that variants are described in: values, steps, addressing modes, kinds of instruction and cycle
 * rules. All of it is typed data for the compiler and the reference; none of it runs inside a CPU.
 *
 * @module
 */
export * from './data-instructions.js';
export { isDefined, toVariant } from './definition.js';
export type { DefinedVariant, Definition, OpcodeTable, Sequences } from './definition.js';
export * from './instruction.js';
export * from './interrupts.js';
export * from './jumps.js';
export * from './modes.js';
export * from './program.js';
export type * from './rules.js';
export * from './stack.js';
export * from './steps.js';
export * from './values.js';
export * from './wraps.js';
