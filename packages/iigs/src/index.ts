/**
 * The Apple IIgs's memory system: the decoding and timing of the FPI and the Mega II.
 *
 * @module
 */
export type { IigsTimer } from './clock.js';
export { IigsMemory, type IigsOptions } from './iigs-memory.js';
export type { IigsBeam } from './scanner.js';
export type { Card } from './slots.js';
export type { IigsSnapshot, Revision } from './snapshot.js';
export type { VideoMode } from './switches.js';
