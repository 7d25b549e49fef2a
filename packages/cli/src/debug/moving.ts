import { formatBusCycle, type Debugger, type Stop } from '@cpu65/tools';
import { print } from '../output.js';
import type { DebugCommand } from './command.js';
import type { Session } from './session.js';

/** How many of the cycles that `cycle` has just run are listed. */
const MAX_LISTED_CYCLES = 64;

export function busText(count: number, debug: Debugger): string {
  return debug
    .recentCycles(count)
    .map((cycle) => `${formatBusCycle(cycle, debug.machine.variant)}\n`)
    .join('');
}

function stepCycles(session: Session, count: number): Promise<void> {
  const { debug } = session;
  const before = debug.machine.cpu.cycles;
  return session.forward((maxCycles): Stop => {
    const stop = debug.stepCycle(count, maxCycles);
    if (count <= MAX_LISTED_CYCLES) print(busText(debug.machine.cpu.cycles - before, debug));
    return stop;
  });
}

/** The commands that move through time. At a terminal, an empty line repeats the last of them. */
export const movingCommands: readonly DebugCommand[] = [
  {
    names: ['step', 's', 'in'],
    arguments: '[N]',
    help: 'run instructions, going into calls',
    run: (session, args) => session.forward((max) => session.debug.step(args.count(1), max)),
  },
  {
    names: ['next', 'n', 'over'],
    help: 'run one instruction, and all of any call, interrupt or block move',
    run: (session) => session.forward((max) => session.debug.stepOver(max)),
  },
  {
    names: ['out', 'o', 'finish'],
    help: 'run until this subroutine or handler returns',
    run: (session) => session.forward((max) => session.debug.stepOut(max)),
  },
  {
    names: ['cycle', 't', 'tick'],
    arguments: '[N]',
    help: 'run single cycles and show the bus',
    run: (session, args) => stepCycles(session, args.count(1)),
  },
  {
    names: ['continue', 'c', 'run'],
    help: 'run until something stops the program, or Ctrl-C',
    run: (session) => session.forward((max) => session.debug.run(max)),
  },
  {
    names: ['until', 'u'],
    arguments: 'ADDRESS',
    help: 'run to an address',
    run: (session, args) => session.forward((max) => session.debug.runTo(args.lastValue(), max)),
  },
  {
    names: ['back', 'rs'],
    arguments: '[N]',
    help: 'undo instructions',
    run: (session, args) => void session.report(session.debug.stepBack(args.count(1))),
  },
  {
    names: ['back-cycle', 'rt'],
    arguments: '[N]',
    help: 'undo single cycles',
    run: (session, args) => void session.report(session.debug.stepBackCycle(args.count(1))),
  },
  {
    names: ['reverse', 'rc'],
    help: 'run backward to the last breakpoint or watchpoint',
    run: (session) => void session.report(session.debug.runBack()),
  },
];
