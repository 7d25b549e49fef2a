export type { Beam, BusTap, Machine, ProgramIo } from './machine.js';
export type { Bank, Program, Segment } from './program.js';
export { FileError, type FilePlace } from './file-error.js';
export { decodeText } from './text/lines.js';
export { printable } from './text/printable.js';
export { assemble, type AssembledLine, type AssembleOptions, type Assembly } from './assembler/assemble.js';
export { AssemblyError } from './assembler/assembly-error.js';
export {
  decodeInstruction,
  disassemble,
  type DecodeOptions,
  type DisassembleOptions,
} from './disassembler/disassemble.js';
export type { Instruction } from './disassembler/instruction.js';
export { formatListing, type FormatOptions } from './disassembler/listing.js';
export { formatSource } from './disassembler/source.js';
export type { LoadOptions, ProgramFormat } from './formats/program-format.js';
export { readProgram, type ReadProgramOptions } from './formats/read-program.js';
export { readSnesHeader, type SnesHeader, type SnesMap } from './formats/snes-header.js';
export { MAX_FILE_BYTES, type InputFile, type TextLine } from './input-file.js';
export { readSymbols, type ReadSymbolsOptions } from './symbols/read-symbols.js';
export type { SymbolFormat } from './symbols/symbol-format.js';
export { SymbolTable, type SymbolEntry } from './symbols/symbol-table.js';
