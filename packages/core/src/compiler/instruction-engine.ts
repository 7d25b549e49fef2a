// Emits the engine behind run() and step(): a small function for each routine, and a switch that calls them.
import type { Step } from '../definition/steps.js';
import { Sequence } from '../engine/engine.js';
import { opcodeFetch, widthsSource, type Target } from './target.js';
import { block, FunctionPool, literal, mentions, Printer } from './printer.js';
import type { Routine } from './routines.js';

const COUNT_CYCLE = 's.clock = clock = (clock + 1) | 0;';

function printSteps(printer: Printer, steps: readonly Step[]): string[] {
  return steps.flatMap((step, index) => {
    if (step.kind === 'when')
      return block(`if (${printer.value(step.condition.test)})`, printSteps(printer, step.steps));
    if (step.kind !== 'cycle') return printer.work(step);
    const rest = steps.slice(index + 1);
    const next = rest.findIndex(({ kind }) => kind === 'cycle');
    const keepsByte = mentions(printSteps(printer, next < 0 ? rest : rest.slice(0, next)), 'byte');
    return [...printer.busCall(step, keepsByte), COUNT_CYCLE];
  });
}

function printRoutine(printer: Printer, { sequence, steps }: Routine): string[] {
  const endFetch = sequence < Sequence.irq ? [COUNT_CYCLE, 's.pc = (s.pc + 1) & 0xffff;'] : [];
  const body = [...endFetch, ...printSteps(printer, steps)];
  const locals = ['byte', 'address', 'pointer', 'data'].filter((name) => mentions(body, name));
  return ['const bus = s.bus;', `let ${['clock = s.clock', ...locals].join(', ')};`, ...body];
}

function printSwitch(selector: string, cases: ReadonlyMap<number, string>): string[] {
  const keysByName = new Map<string, number[]>();
  for (const [key, name] of cases) keysByName.set(name, [...(keysByName.get(name) ?? []), key]);
  const lines = [...keysByName].map(
    ([name, keys]) => `${keys.map((key) => `case ${literal(key)}:`).join(' ')} ${name}(s); break;`,
  );
  return block(`switch (${selector})`, lines);
}

/** Source lines that define `run`, `step` and `enter`. */
export function emitInstructionEngine(target: Target): string[] {
  const printer = new Printer(target.link, (name) => name);
  const pool = new FunctionPool(target.names);
  const opcodes = new Map<number, string>();
  const sequences = new Map<number, string>();
  for (const routine of target.routines) {
    const name = pool.add(routine.names, printRoutine(printer, routine));
    if (routine.sequence < Sequence.irq) opcodes.set(routine.widths * 0x100 + routine.sequence, name);
    else sequences.set(routine.widths * 8 + routine.sequence, name);
  }

  const widths = widthsSource(target);
  const dispatch = [
    `const opcode = ${opcodeFetch(target)};`,
    ...printSwitch(widths ? `(${widths} << 8) | opcode` : 'opcode', opcodes),
  ];
  return [
    ...pool.lines,
    ...block('const step = (s) =>', ['const bus = s.bus;', ...dispatch], ';'),
    ...block(
      'const run = (s) =>',
      ['const bus = s.bus;', ...block('do', dispatch, ' while (s.clock < s.limit);')],
      ';',
    ),
    ...block(
      'const enter = (s, sequence) =>',
      printSwitch(widths ? `(${widths} << 3) + sequence` : 'sequence', sequences),
      ';',
    ),
  ];
}
