export { family } from './family.js';
export { canTrap, type Beam, type BusTap, type Machine, type ProgramIo, type Reached } from './machine.js';
export type { Bank, LoadStage, Program, Segment } from './program.js';
export { FileError, type FilePlace } from './file-error.js';
export { decodeText } from './text/lines.js';
export { printable } from './text/printable.js';
export { assemble, type AssembledLine, type AssembleOptions, type Assembly } from './assembler/assemble.js';
export { AssemblyError, type AssemblyWarning } from './assembler/assembly-error.js';
export {
  decodeInstruction,
  disassemble,
  type DecodeOptions,
  type DisassembleOptions,
} from './disassembler/disassemble.js';
export { CodeDataLog } from './disassembler/code-data-log.js';
export type { DataLine } from './disassembler/data-lines.js';
export { Disassembly, type DisassemblyOptions } from './disassembler/disassembly.js';
export type { LogFit } from './disassembler/learn.js';
export type { LoggedInstruction, LoggedRange } from './disassembler/log-file.js';
export { vectorSymbols } from './disassembler/vectors.js';
export type { Instruction } from './disassembler/instruction.js';
export { formatListing, type FormatOptions } from './disassembler/listing.js';
export { formatSource } from './disassembler/source.js';
export type { LoadOptions, ProgramFormat } from './formats/program-format.js';
export { readProgram, type ReadProgramOptions } from './formats/read-program.js';
export { MAX_FILE_BYTES, type InputFile, type TextLine } from './input-file.js';
export { Mirrors, type Locator, type Place } from './symbols/mirrors.js';
export { readSymbols, type ReadSymbolsOptions } from './symbols/read-symbols.js';
export { LineTable, type SourceLine, type SourceSpan } from './symbols/line-table.js';
export type { SymbolContext, SymbolFormat } from './symbols/symbol-format.js';
export { SymbolTable, type SymbolEntry } from './symbols/symbol-table.js';
export { formatBusCycle, type BusCycle } from './trace/bus-cycle.js';
export type {
  TracedInstruction,
  TracedValue,
  TraceFormat,
  TraceOutput,
  TraceWriter,
} from './trace/format.js';
export type { TracedMachine } from './trace/instruction-recorder.js';
export { Tracer, type TraceOptions } from './trace/tracer.js';
export {
  diffTraces,
  type TraceDiff,
  type TraceDiffOptions,
  type TraceDiffSide,
} from './trace/diff/diff-traces.js';
export { logFields, type FieldDifference, type LogField } from './trace/diff/fields.js';
export type { LogEntry, LogLineReader } from './trace/diff/log-entry.js';
export type { LogLine, LogSource } from './trace/diff/log-reader.js';
export type { Resync, ResyncSide } from './trace/diff/resync.js';
export type { AttachOptions } from './debugger/attach-options.js';
export { attach, AttachedDebugger, type Stride } from './debugger/attach.js';
export type { Breakpoint, WatchHit, WatchOptions, Watchpoint } from './debugger/breakpoints.js';
export type { CallFrame } from './debugger/call-stack.js';
export { Debugger, type DebuggerOptions } from './debugger/debugger.js';
export type { Destination } from './debugger/destination.js';
export type { HostAccess } from './debugger/host-machine.js';
export type { LineProfileRow, ProfileRow } from './debugger/profile.js';
export type { RecentCycle } from './debugger/recent-cycles.js';
export type { Stop } from './debugger/runner.js';
export type { Hit, MachineFactory } from './debugger/target.js';
