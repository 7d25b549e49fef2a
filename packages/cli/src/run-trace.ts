import { Cpu65Error } from '@cpu65/core';
import { Tracer, type BusTap, type Machine, type ProgramIo, type TraceFormat } from '@cpu65/tools';
import { traceFormats } from '@cpu65/tools/plugin';
import type { Command } from 'commander';
import type { MachineSetup } from './machine.js';
import { OutputFiles, type OutputFile } from './output-files.js';
import { print, printError } from './output.js';

const BLOCK = 0x10000;

interface TraceFlags {
  readonly trace?: string;
  readonly traceFile?: string;
  readonly json?: boolean;
  readonly symbols?: readonly string[];
  readonly rom?: string;
}

/** Adds the options that `RunTrace.from` reads. */
export function addTraceOptions(command: Command): Command {
  return command
    .option(
      '--trace <format>',
      "print each instruction (nestest, bsnes, mesen, json) or cycle (bus, vcd); the program's output then goes to standard error",
    )
    .option('--trace-file <file>', 'write the trace there instead');
}

/** The trace of one `cpu65 run`. */
export class RunTrace {
  private readonly tracer = new Tracer();
  private pending = '';
  private readonly outputs = new OutputFiles();
  private file: OutputFile | undefined;

  private constructor(
    private readonly setup: MachineSetup,
    private readonly format: TraceFormat,
    private readonly flags: TraceFlags,
  ) {}

  /** The trace that the command line asks for, if any. */
  static from(command: Command, setup: MachineSetup): RunTrace | undefined {
    const flags = command.opts<TraceFlags>();
    const { trace, traceFile } = flags;
    if (trace === undefined && traceFile !== undefined)
      throw new Cpu65Error('--trace-file needs --trace <format>');
    return trace === undefined
      ? undefined
      : new RunTrace(setup, traceFormats.find(setup.container, trace), flags);
  }

  /** Keeps the program's output out of a trace on standard output, which other programs must be able to read. */
  divert(io: ProgramIo): ProgramIo {
    if (this.flags.traceFile !== undefined || this.flags.json) return io;
    return {
      args: io.args,
      read: (maxBytes) => io.read(maxBytes),
      write: (_, bytes) => io.write('stderr', bytes),
    };
  }

  /** Makes the machine. The tracer goes on the machine's side of `tap`, to see only what reaches the machine. */
  create(io: ProgramIo, tap: BusTap): Machine {
    const { setup, tracer, format, flags } = this;
    const machine = setup.create({ io, tap: (bus) => tap(tracer.tap(bus)) });
    const { traceFile } = flags;
    if (traceFile !== undefined) this.file = this.outputs.open(traceFile);
    // Other emulators' logs have addresses, so a source file's own labels appear only along with --symbols.
    const symbols = flags.symbols === undefined ? undefined : setup.symbols;
    tracer.start(machine, { format, symbols, writeLine: (line) => this.add(line) });
    return machine;
  }

  flush(): void {
    const { pending, file, flags } = this;
    this.pending = '';
    if (file) file.write(pending);
    else if (flags.json) printError(pending);
    else print(pending);
  }

  close(): void {
    this.tracer.end();
    this.flush();
    this.outputs.commit();
  }

  private add(line: string): void {
    this.pending += `${line}\n`;
    if (this.pending.length >= BLOCK) this.flush();
  }
}
