/**
 * The classes that hosts construct.
 *
 * @module
 */
export { Mos6502 } from './mos6502.js';
export { Ricoh2A03 } from './ricoh2a03.js';
