/**
 * Writing traces, and comparing them.
 *
 * @module
 */
export type { Beam, BusTap } from '../machine.js';
export { formatBusCycle, type BusCycle } from './bus-cycle.js';
export type { TracedInstruction, TracedValue, TraceFormat, TraceOutput, TraceWriter } from './format.js';
export type { TracedMachine } from './instruction-recorder.js';
export { ownRegistersText } from './own-registers.js';
export { Tracer, type TraceOptions } from './tracer.js';
export { diffTraces, type TraceDiff, type TraceDiffOptions, type TraceDiffSide } from './diff/diff-traces.js';
export { logFields, type FieldDifference, type LogField } from './diff/fields.js';
export type { LogEntry, LogLineReader } from './diff/log-entry.js';
export type { LogLine, LogSource } from './diff/log-reader.js';
export type { Resync, ResyncSide } from './diff/resync.js';
