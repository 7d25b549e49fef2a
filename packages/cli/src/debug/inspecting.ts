import { Cpu65Error } from '@cpu65/core';
import type { Debugger } from '@cpu65/tools';
import { printableLines } from '../output.js';
import type { Arguments } from './arguments.js';
import type { DebugCommand } from './command.js';
import { busText } from './moving.js';
import { backtraceText, lineProfileText, memoryText, profileText, stackText } from './tables.js';
import { displayText, registersText, sourceText, valueText, whereText } from './views.js';

function poke(debug: Debugger, args: Arguments): string {
  const address = args.address();
  const bytes = [args.value()];
  while (!args.isEmpty) bytes.push(args.value());
  const tooLarge = bytes.find((byte) => byte < -0x80 || byte > 0xff);
  if (tooLarge !== undefined) throw new Cpu65Error(`${tooLarge} does not fit in a byte`);
  debug.poke(address, bytes);
  return memoryText(address, bytes.length, debug);
}

function switchCommand(name: 'irq' | 'nmi', set: 'setIrq' | 'setNmi'): DebugCommand {
  return {
    names: [name],
    arguments: 'on|off',
    help: `assert or release ${name.toUpperCase()}`,
    run({ debug }, args) {
      const asserted = args.choice({ on: true, off: false }) ?? args.fail();
      args.end();
      debug[set](asserted);
      return `${name.toUpperCase()} is ${asserted ? 'asserted' : 'released'}.\n`;
    },
  };
}

/** The commands that show and change the machine. */
export const inspectingCommands: readonly DebugCommand[] = [
  {
    names: ['registers', 'r', 'regs'],
    help: 'show the registers and the next instruction',
    run: ({ debug, sources }) => whereText(debug) + sourceText(debug, sources),
  },
  {
    names: ['print', 'p'],
    arguments: 'EXPRESSION',
    help: 'show a value',
    run(_, args) {
      // Both of gdb's usual formats are always shown.
      args.take(/^\/[xdu]\b/);
      return `${valueText(args.lastValue())}\n`;
    },
  },
  {
    names: ['display'],
    arguments: '[EXPRESSION]',
    help: 'show a value at every stop; alone, show them all now',
    details:
      'A name is its address, so for what is stored there write: display [counter], display word[score]',
    run({ debug, displays }, args) {
      if (args.isEmpty)
        return [...displays].map(([id, text]) => displayText(id, text, debug)).join('') || 'None is set.\n';
      args.take(/^\/[xdu]\b/);
      const [id, expression] = [Math.max(0, ...displays.keys()) + 1, args.rest()];
      debug.evaluate(expression);
      displays.set(id, expression);
      return displayText(id, expression, debug);
    },
  },
  {
    names: ['undisplay'],
    arguments: '[NUMBER|all]',
    help: 'stop showing one value, or all',
    run({ displays }, args) {
      if (args.isEmpty || args.choice({ all: true })) {
        args.end();
        return void displays.clear();
      }
      const id = args.lastValue();
      if (!displays.delete(id)) throw new Cpu65Error(`there is no display ${id}`);
      return undefined;
    },
  },
  {
    names: ['stack'],
    arguments: '[N]',
    help: 'show the bytes on the stack, with the return addresses marked',
    run: ({ debug }, args) => stackText(args.isEmpty ? undefined : args.count(1), debug),
  },
  {
    names: ['bus'],
    arguments: '[N]',
    help: 'show the last bus cycles',
    run: ({ debug }, args) => busText(args.count(16), debug),
  },
  {
    names: ['backtrace', 'bt', 'where'],
    help: 'show the calls that led here',
    run: ({ debug }) => backtraceText(debug),
  },
  {
    names: ['profile'],
    arguments: '[lines] [N]',
    help: 'show cycles by symbol, or by source line',
    details:
      "Routines that are called count for themselves. By line, those with no lines, such as C's library, count\nfor their caller.",
    run: ({ debug, sources }, args) =>
      args.choice({ lines: true, line: true })
        ? lineProfileText(args.count(20), debug, sources)
        : profileText(args.count(20), debug),
  },
  {
    names: ['screen'],
    help: "show the text on the machine's screen",
    run({ debug }) {
      const text = debug.machine.screenText?.();
      if (text === undefined) throw new Cpu65Error('this machine has no screen');
      return printableLines(text);
    },
  },
  {
    names: ['set'],
    arguments: 'REGISTER VALUE',
    help: 'change a register, or a flag such as p.c',
    run({ debug }, args) {
      const name = args.word();
      debug.set(name, /^pc$/i.test(name) ? args.address(args.rest()) : args.lastValue());
      return registersText(debug);
    },
  },
  {
    names: ['poke'],
    arguments: 'ADDRESS BYTE...',
    help: 'change memory',
    run: ({ debug }, args) => poke(debug, args),
  },
  switchCommand('irq', 'setIrq'),
  switchCommand('nmi', 'setNmi'),
];
