import type { RegisterValues, Variant } from '@cpu65/core';
import type { Instruction } from '../disassembler/instruction.js';
import type { Beam } from '../machine.js';
import type { BusCycle } from './bus-cycle.js';
import type { LogLineReader } from './diff/log-entry.js';

/** A place in memory, and what it held before the instruction. */
export interface TracedValue {
  readonly address: number;
  readonly value: number;
}

/** An instruction that has run, with the state before it. */
export interface TracedInstruction {
  /** Decoded from the bytes that the CPU fetched, whatever memory held before or after. */
  readonly instruction: Instruction;
  readonly registers: RegisterValues;
  /** The number of cycles before its opcode fetch. */
  readonly cycles: number;
  /** On a machine with video timing. */
  readonly beam: Beam | undefined;
  /** Where the beam was at the end of its opcode fetch. */
  readonly beamAfterFetch?: Beam | undefined;
  /** The pointer that an indirect mode read. */
  readonly pointer: TracedValue | undefined;
  /** The first byte of its operand in memory. */
  readonly effective: TracedValue | undefined;
}

/** What a format is given at the start of a trace. */
export interface TraceOutput {
  readonly variant: Variant;
  /** Takes one line, without its line end. */
  readonly writeLine: (line: string) => void;
}

/** Writes one trace. A writer leaves out what it has no use for, and the tracer then skips that work. */
export interface TraceWriter {
  /** Called once an instruction is over. An interrupt's entry is not an instruction. */
  instruction?(traced: TracedInstruction): void;
  cycle?(cycle: BusCycle): void;
  end?(): void;
}

/** A kind of trace, as `--trace` names it. */
export interface TraceFormat {
  readonly id: string;
  readonly aliases?: readonly string[];
  start(output: TraceOutput): TraceWriter;
  /** Lets `trace-diff` read the format. One that writes `A:.. X:..` as the emulators do needs none. */
  readonly readLine?: LogLineReader;
}
