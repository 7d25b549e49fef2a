/**
 * The class that hosts construct.
 *
 * @module
 */
export { Wdc65816 } from './wdc65816.js';
