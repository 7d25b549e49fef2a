/**
 * The classes that hosts construct.
 *
 * @module
 */
export { Wdc65802 } from './wdc65802.js';
export { Wdc65816 } from './wdc65816.js';
