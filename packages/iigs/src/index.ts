/**
 * The Apple IIgs's memory system: the decoding and timing of the FPI and the Mega II.
 *
 * @module
 */
export {};
