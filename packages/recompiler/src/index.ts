/**
 * Runs a CPU's hot code as WebAssembly, with the same results.
 *
 * @module
 */
export { recompile, type RecompileOptions, type Recompiler, type RecompilerStatistics } from './recompile.js';
