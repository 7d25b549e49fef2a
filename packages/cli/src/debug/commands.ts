import { Cpu65Error } from '@cpu65/core';
import { print } from '../output.js';
import { Arguments } from './arguments.js';
import type { DebugCommand } from './command.js';
import { inspectingCommands } from './inspecting.js';
import { movingCommands } from './moving.js';
import type { Session } from './session.js';
import { stoppingCommands } from './stopping.js';

const HELP_COLUMN = 38;

const EXPRESSION_HELP = `
Values are expressions of numbers ($hex, decimal, 00:8000), symbols, registers, cycles, flags (p.c)
and memory ([$10], word[$10], long[$10]). For example: break loop if x == 3 && [$10] != 0
`;

export const debugCommands: readonly DebugCommand[] = [
  ...movingCommands,
  ...stoppingCommands,
  ...inspectingCommands,
  { names: ['help', 'h', '?'], help: 'show this list', run: () => commandHelp() },
  { names: ['quit', 'q', 'exit'], help: 'leave', run: (session) => void (session.hasQuit = true) },
];

export function commandHelp(): string {
  const lines = debugCommands.map(({ names, arguments: usage = '', help }) => {
    const call = `  ${names.slice(0, 2).join(', ')} ${usage}`;
    const margin =
      call.length < HELP_COLUMN ? call.padEnd(HELP_COLUMN) : `${call}\n${' '.repeat(HELP_COLUMN)}`;
    return `${margin}${help}\n`;
  });
  return lines.join('') + EXPRESSION_HELP;
}

/** The command that a line starts with, if any. */
export function commandIn(line: string): DebugCommand | undefined {
  const name = split(line).name.toLowerCase();
  return debugCommands.find(({ names }) => names.includes(name));
}

/** Carries out one line, which has no space around it. */
export async function execute(line: string, session: Session): Promise<void> {
  const { name, rest } = split(line);
  const command = commandIn(line);
  if (!command) throw new Cpu65Error(`unknown command "${name.slice(0, 40)}"; "help" lists them`);
  const usage = `${command.names[0]} ${command.arguments ?? ''}`.trimEnd();
  const args = new Arguments(rest, session.debug, usage);
  if (!command.arguments) args.end();
  const text = await command.run(session, args);
  if (text) print(text);
}

/** People also write `step over`, `step back` and so on in full. */
function split(line: string): { name: string; rest: string } {
  const text = line.replace(/^step[\s-]+(?=(?:in|over|out|back|cycle)(?:\s|$))/i, '');
  const name = text.split(/\s/, 1)[0]!;
  return { name, rest: text.slice(name.length).trim() };
}
