/**
 * Runs a cpu65 CPU's hot code as WebAssembly, with the same results.
 *
 * @module
 */
export {};
