/**
 * The `cpu65` command.
 *
 * @module
 */
export { main } from './main.js';
