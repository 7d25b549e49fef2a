/**
 * The classes that hosts construct.
 *
 * @module
 */
export { Wdc65C02 } from './wdc65c02.js';
export { Rockwell65C02 } from './rockwell65c02.js';
export { Synertek65C02 } from './synertek65c02.js';
