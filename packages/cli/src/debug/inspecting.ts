import { Cpu65Error, hex } from '@cpu65/core';
import { formatListing, type Debugger } from '@cpu65/tools';
import { printableLines } from '../output.js';
import type { Arguments } from './arguments.js';
import type { DebugCommand } from './command.js';
import { busText } from './moving.js';
import { backtraceText, memoryText, profileText, registersText, whereText } from './views.js';

/** The most that one command prints, in bytes or instructions. */
const MAX_SHOWN = 0x10000;

function poke(debug: Debugger, args: Arguments): string {
  const address = args.value();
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
    run: ({ debug }) => whereText(debug),
  },
  {
    names: ['memory', 'm', 'mem', 'x'],
    arguments: 'ADDRESS [N]',
    help: 'show bytes, with no side effects',
    run({ debug }, args) {
      const address = args.value();
      if (address < 0 || address >= 2 ** debug.machine.variant.addressBits) {
        throw new Cpu65Error(`the address is beyond the bus of the ${debug.machine.variant.id}`);
      }
      return memoryText(address, args.count(64, MAX_SHOWN), debug);
    },
  },
  {
    names: ['disassemble', 'd', 'dis', 'disasm'],
    arguments: '[ADDRESS [N]]',
    help: 'show instructions',
    run({ debug }, args) {
      const address = args.isEmpty ? debug.address : args.value();
      return formatListing(
        debug.disassemble(args.count(10, MAX_SHOWN), address),
        debug.machine.variant,
        debug,
      );
    },
  },
  {
    names: ['print', 'p'],
    arguments: 'EXPRESSION',
    help: 'show a value',
    run(_, args) {
      const value = args.lastValue();
      return `${value < 0 ? '-' : ''}$${hex(Math.abs(value), 2)} = ${value}\n`;
    },
  },
  {
    names: ['bus'],
    arguments: '[N]',
    help: 'show the last bus cycles',
    run: ({ debug }, args) => busText(args.count(16), debug),
  },
  {
    names: ['backtrace', 'bt'],
    help: 'show the calls that led here',
    run: ({ debug }) => backtraceText(debug),
  },
  {
    names: ['profile'],
    arguments: '[N]',
    help: 'show cycles by symbol',
    run: ({ debug }, args) => profileText(args.count(20), debug),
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
      debug.set(args.word(), args.lastValue());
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
