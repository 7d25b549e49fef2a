/**
 * The `cpu65` command.
 *
 * @module
 */
export { createContainer } from './container.js';
export { main } from './main.js';
