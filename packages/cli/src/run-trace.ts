import { Cpu65Error } from '@cpu65/core';
import { Mirrors, Tracer, type BusTap, type Machine, type TraceFormat } from '@cpu65/tools';
import { traceFormats } from '@cpu65/tools/plugin';
import type { Command } from 'commander';
import type { MachineSetup } from './machine.js';
import type { OutputFile } from './output-files.js';

const BLOCK = 0x10000;

/** What the options of `addTraceOptions` give. */
export interface TraceFlags {
  readonly trace?: string;
  readonly traceFile?: string;
  readonly symbols?: readonly string[];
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
  /** Make the machine with this. */
  readonly tap: BusTap = this.tracer.tap;

  private constructor(
    private readonly setup: MachineSetup,
    private readonly format: TraceFormat,
    private readonly showsSymbols: boolean,
    private readonly destination: OutputFile,
  ) {}

  /**
   * The trace that the command line asks for, if any.
   *
   * @param open - Gives where it goes: the file, or without one, a standard stream.
   */
  static from(
    { trace, traceFile, symbols }: TraceFlags,
    setup: MachineSetup,
    open: (file: string | undefined) => OutputFile,
  ): RunTrace | undefined {
    if (trace === undefined && traceFile !== undefined)
      throw new Cpu65Error('--trace-file needs --trace <format>');
    if (trace === undefined) return undefined;
    // Other emulators' logs have addresses, so a program's own labels appear only along with --symbols.
    return new RunTrace(
      setup,
      traceFormats.find(setup.container, trace),
      symbols !== undefined,
      open(traceFile),
    );
  }

  start(machine: Machine): void {
    const symbols = this.showsSymbols ? this.setup.symbols.through(new Mirrors(machine)) : undefined;
    this.tracer.start(machine, { format: this.format, symbols, writeLine: (line) => this.add(line) });
  }

  flush(): void {
    const { pending } = this;
    this.pending = '';
    this.destination.write(pending);
  }

  /** Writes the last instruction, and traces no more. */
  end(): void {
    this.tracer.end();
    this.flush();
  }

  private add(line: string): void {
    this.pending += `${line}\n`;
    if (this.pending.length >= BLOCK) this.flush();
  }
}
