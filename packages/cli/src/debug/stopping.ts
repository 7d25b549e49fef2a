import type { DebugCommand } from './command.js';
import { pointText } from './views.js';

/** The commands for breakpoints and watchpoints. */
export const stoppingCommands: readonly DebugCommand[] = [
  {
    names: ['break', 'b'],
    arguments: '[ADDRESS] [if CONDITION]',
    help: 'stop before an instruction',
    run({ debug }, args) {
      const condition = args.condition();
      const implied = condition === undefined ? debug.address : undefined;
      return pointText(debug.addBreakpoint(args.isEmpty ? implied : args.lastValue(), condition), debug);
    },
  },
  {
    names: ['watch', 'w'],
    arguments: 'ADDRESS[..LAST] [read|write] [dummy|all] [if CONDITION]',
    help: 'stop after a real access; "dummy" for dummy ones, "all" for both',
    run({ debug }, args) {
      const condition = args.condition();
      const [from, to, extra] = args
        .word()
        .split('..')
        .map((end) => debug.evaluate(end));
      if (extra !== undefined) args.fail();
      const kinds = { real: 'ignore', dummy: 'only', all: 'include' } as const;
      const dummiesFirst = args.choice(kinds);
      const access = args.choice({ read: 'read', write: 'write' } as const);
      const dummies = dummiesFirst ?? args.choice(kinds);
      args.end();
      return pointText(debug.addWatchpoint(from!, { to, access, dummies, condition }), debug);
    },
  },
  {
    names: ['breaks', 'bl'],
    help: 'list breakpoints and watchpoints',
    run: ({ debug }) =>
      debug.breakpoints.map((point) => pointText(point, debug)).join('') || 'None is set.\n',
  },
  {
    names: ['delete', 'del'],
    arguments: 'NUMBER|all',
    help: 'remove breakpoints and watchpoints',
    run({ debug }, args) {
      const ids = args.choice({ all: debug.breakpoints.map(({ id }) => id) }) ?? [args.lastValue()];
      args.end();
      for (const id of ids) debug.remove(id);
      return undefined;
    },
  },
];
