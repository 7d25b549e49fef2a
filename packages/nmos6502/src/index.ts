/**
 * The classes that hosts construct.
 *
 * @module
 */
export { Mos6502 } from './mos6502.js';
export { Mos6507 } from './mos6507.js';
export { Mos6510 } from './mos6510.js';
export { Ricoh2A03 } from './ricoh2a03.js';
