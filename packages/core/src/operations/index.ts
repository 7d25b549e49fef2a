/**
 * The operations that the family shares: plain functions of the registers, written once for 8 and 16 bits.
 *
 * @module
 */
export { ADC, addDecimal, CMP, compare, CPX, CPY, DEC, decimalDifference, DEX, DEY } from './arithmetic.js';
export { INC, INX, INY, noDecimalMode, SBC, subtractBinary } from './arithmetic.js';
export * from './control.js';
export * from './logic.js';
export * from './moves.js';
export type * from './operation.js';
export { Flag, Registers, type DecimalRules } from './registers.js';
