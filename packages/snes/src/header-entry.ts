/**
 * `findHeader` without the CPU, for `@cpu65/tools` of the same version alone.
 *
 * @module
 * @hidden
 */
export { findHeader, type CartridgeMap } from './header.js';
