import { setImmediate } from 'node:timers/promises';
import { runUntilStopped, type RunResult } from '@cpu65/machines';
import type { Command } from 'commander';
import { parseCount, resolveAddress } from '../arguments.js';
import { CtrlC } from '../ctrl-c.js';
import { addMachineOptions, prepareMachine } from '../machine.js';
import { printError, printJson } from '../output.js';
import { StandardIo } from '../program-io.js';
import { runSummary } from '../run-summary.js';
import { addTraceOptions, RunTrace } from '../run-trace.js';
import type { Subcommand } from '../subcommand.js';

interface RunFlags {
  readonly until?: string;
  readonly maxCycles?: number;
  readonly screen: boolean;
  readonly json?: boolean;
}

export default {
  description: 'Run a program until it exits, halts or jumps to itself.',
  examples: [
    'cpu65 run examples/pi.s',
    'cpu65 run image.bin --cpu 65c02 --at 0x400 --until 0x4ff --json',
    'cpu65 run program.sim -- -v first second < input.txt',
    'cpu65 run cputest.sfc --max-cycles 1e8',
    'cpu65 run nestest.nes --pc 0xC000 --max-cycles 26548 --trace nestest > mine.log',
  ],
  define(command) {
    addTraceOptions(addMachineOptions(command))
      .option('--until <address>', 'stop before the instruction at this address or symbol')
      .option('--max-cycles <count>', 'stop after this many cycles', parseCount)
      .option('--no-screen', "do not print the text on a snes or iigs machine's screen at the end")
      .option('--json', 'print one object: reason, cycles, registers and output')
      .action(() => run(command));
  },
} satisfies Subcommand;

async function run(command: Command): Promise<void> {
  const flags = command.opts<RunFlags>();
  const setup = await prepareMachine(command);
  const until = resolveAddress('--until', flags.until, setup.variant, setup.symbols);
  const ctrlC = new CtrlC();
  const io = new StandardIo(setup.args, {
    keepOutput: flags.json,
    whileWaiting: (read) => ctrlC.fatalDuring(read),
  });
  const trace = RunTrace.from(command, setup);
  const programIo = trace?.divert(io) ?? io;
  const pause = (): Promise<void> => {
    trace?.flush();
    io.flush();
    return setImmediate();
  };

  let result: RunResult;
  try {
    result = await runUntilStopped((tap) => trace?.create(programIo, tap) ?? setup.create({ io, tap }), {
      until,
      maxCycles: flags.maxCycles,
      signal: ctrlC.signal,
      pause,
    });
    if (flags.screen) programIo.write('stdout', Buffer.from(result.machine.screenText?.() ?? ''));
  } finally {
    ctrlC.close();
    trace?.close();
    io.flush();
  }

  const { reason, cycles, registers } = result;
  process.exitCode = exitStatus(result, setup.program.format === 'sim65');
  if (!flags.json) return printError(runSummary(result, setup.symbols));
  // Ctrl-C is a limit set by hand; the exit status tells the two apart.
  printJson({ reason: reason === 'abort' ? 'limit' : reason, cycles, registers, output: io.keptOutput() });
}

/** A sim65 program that never exits has failed, and gets the statuses that sim65 gives. */
function exitStatus({ reason, machine }: RunResult, mustExit: boolean): number {
  if (reason === 'abort') return 130;
  if (reason === 'exit' || reason === 'until' || !mustExit) return machine.exitCode ?? 0;
  return reason === 'limit' ? 126 : 127;
}
