/**
 * The SNES's Ricoh 5A22: a 65816 with its timing, interrupts, DMA and memory map.
 *
 * @module
 */
export {};
