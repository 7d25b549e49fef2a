import { Debugger } from '@cpu65/tools';
import type { Command } from 'commander';
import { parseCount } from '../arguments.js';
import { commandHelp } from '../debug/commands.js';
import { DebugIo } from '../debug/program-io.js';
import { converse } from '../debug/prompt.js';
import { Session } from '../debug/session.js';
import { readInput } from '../files.js';
import { addMachineOptions, prepareMachine } from '../machine.js';
import type { Subcommand } from '../subcommand.js';

interface DebugFlags {
  readonly input?: string;
  readonly maxCycles?: number;
  readonly history?: number;
}

export default {
  description: 'Step through a program, forward and back, with breakpoints and watchpoints.',
  examples: [
    'cpu65 debug game.sfc --symbols game.sym',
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
      .option('--history <cycles>', 'how far back you can step (default: 1e7)', parseCount)
      .addHelpText('after', `\nCommands, typed or piped to standard input:\n${commandHelp()}`.trimEnd())
      .action(() => debug(command));
  },
} satisfies Subcommand;

async function debug(command: Command): Promise<void> {
  const { input, maxCycles = Infinity, history } = command.opts<DebugFlags>();
  const { create, args, symbols } = await prepareMachine(command);
  const io = new DebugIo(
    args,
    input === undefined ? new Uint8Array() : readInput(input, { allowEmpty: true }),
  );
  await converse(new Session(new Debugger(create, { symbols, io, historyCycles: history }), io, maxCycles));
}
