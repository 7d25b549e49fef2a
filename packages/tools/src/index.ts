export type { Beam, BusTap, Machine, ProgramIo } from './machine.js';
export type { Program, Segment } from './program.js';
export { FileError, type FilePlace } from './file-error.js';
export { decodeText } from './text/lines.js';
export { printable } from './text/printable.js';
