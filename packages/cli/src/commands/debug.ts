import { Debugger } from '@cpu65/tools';
import type { Command } from 'commander';
import { parseCount } from '../arguments.js';
import { commandHelp } from '../debug/commands.js';
import { DebugIo } from '../debug/program-io.js';
import { converse } from '../debug/prompt.js';
import { Session, type Launcher } from '../debug/session.js';
import { Sources } from '../debug/sources.js';
import { readInput } from '../files.js';
import { addMachineOptions, prepareMachine } from '../machine.js';
import { printNote } from '../output.js';
import { collectFiles, inlineSource } from '../program-files.js';
import type { Subcommand } from '../subcommand.js';

interface DebugFlags {
  readonly eval?: string;
  readonly input?: string;
  readonly symbols?: readonly string[];
  readonly sourceDir?: readonly string[];
  readonly maxCycles?: number;
  readonly history?: number;
}

export default {
  description: 'Step through a program, forward and back, with breakpoints and watchpoints.',
  examples: [
    'cpu65 debug game.sfc --symbols game.sym',
    'cpu65 debug program.sim --symbols program.dbg',
    `printf 'watch $10 write\\ncontinue\\nback\\n' | cpu65 debug program.s`,
  ],
  define(command) {
    addMachineOptions(command)
      .option('--input <file>', "the program's standard input (default: none)")
      .option(
        '--max-cycles <count>',
        'give control back after this many cycles of any one command',
        parseCount,
      )
      .option('--source-dir <folder>', 'where else to look for source files; may be repeated', collectFiles)
      .option('--history <cycles>', 'how far back you can step (default: 1e7)', parseCount)
      .addHelpText('after', `\nCommands, typed or piped to standard input:\n${commandHelp()}`.trimEnd())
      .action(() => debug(command));
  },
} satisfies Subcommand;

async function debug(command: Command): Promise<void> {
  const flags = command.opts<DebugFlags>();
  const { create, args, symbols } = await prepareMachine(command);
  const input = flags.input === undefined ? new Uint8Array() : readInput(flags.input, { allowEmpty: true });
  const launch: Launcher = (breakpoints) => {
    const io = new DebugIo(args, input);
    return { io, debug: new Debugger(create, { symbols, io, historyCycles: flags.history, breakpoints }) };
  };
  const sources = new Sources(args[0]!, flags.symbols ?? [], flags.sourceDir ?? []);
  if (flags.eval !== undefined) sources.define(args[0]!, inlineSource(flags.eval).split('\n'));
  const session = new Session(launch, sources, flags.maxCycles ?? Infinity);
  session.debug.machine.notes?.forEach((note) => printNote(note));
  await converse(session);
}
