// Emits the engine behind tick(). A cycle's function moves `position` by a relative amount, so the same cycle is
// shared by every instruction that has it, and a table says which function each position uses.
import type { Cycle, Step } from '../definition/steps.js';
import { expandCycleTable, MAX_CYCLES, Sequence, SEQUENCE_COUNT } from '../engine/positions.js';
import { ADMIT_STATE, block, claimName, declarations, FunctionPool, mentions, Printer } from './printer.js';
import { residentFunction, stateFunction } from './printer.js';
import { camelCase, cyclesIn, type Routine } from './routines.js';
import { COUNT_CYCLE_IN_STATE, hasWidths, opcodeFetch, PASS_OPCODE, type Target } from './target.js';

/** tick() calls this many of the most shared cycles by name, so that V8 can inline them, and it, into the host's loop. */
const NAMED_CYCLES = 24;

const UNLESS_STALLED = 'if (s.stalled !== 0) return;';

/** Each cycle with all the steps that may follow it. */
function continuations(steps: readonly Step[], after: readonly Step[] = []): [Cycle, Step[]][] {
  return steps.flatMap((step, index): [Cycle, Step[]][] => {
    const rest = [...steps.slice(index + 1), ...after];
    if (step.kind === 'when') return continuations(step.steps, rest);
    return step.kind === 'cycle' ? [[step, rest]] : [];
  });
}

function changesRegisters(step: Step): boolean {
  if (step.kind === 'when') return step.steps.some(changesRegisters);
  if (step.kind !== 'assign') return step.kind === 'perform';
  const { place, value } = step;
  return (
    (place.kind === 'register' && place.name !== 'pc') || (typeof value !== 'number' && value.kind === 'call')
  );
}

/** The body of each cycle's function. */
function printCycles({ definition }: Target, printer: Printer, routine: Routine): [Cycle, string[]][] {
  const cycles = cyclesIn(routine.steps);
  const abortable = definition.sequences.abort !== undefined && routine.sequence < Sequence.irq;

  function printUntilNextCycle(from: Cycle, [step, ...rest]: readonly Step[]): string[] {
    if (step === undefined) return ['s.position = 0;'];
    if (step.kind === 'cycle') return [`s.position += ${cycles.indexOf(step) - cycles.indexOf(from)};`];
    if (step.kind === 'when' && cyclesIn(step.steps).length > 0) {
      const taken = block(
        `if (${printer.value(step.condition.test)})`,
        printUntilNextCycle(from, [...step.steps, ...rest]),
      );
      return [...taken, ...block('else', printUntilNextCycle(from, rest))];
    }
    // ABORT in a later cycle must be able to undo this. In the last one, the supervisor has already seen to it.
    const keep = abortable && changesRegisters(step) && cyclesIn(rest).length > 0 ? ['s.keepStart();'] : [];
    return [...keep, ...printer.work(step), ...printUntilNextCycle(from, rest)];
  }

  const opening = routine.steps.slice(0, routine.steps.indexOf(cycles[0]!));
  return continuations(routine.steps).map(([cycle, rest], index) => {
    const work = printUntilNextCycle(cycle, rest);
    const keepsByte = mentions(work, 'byte');
    const body = [
      ...(index === 0 ? opening.flatMap((step) => (step.kind === 'cycle' ? [] : printer.work(step))) : []),
      ...printer.busCall(cycle, keepsByte),
      COUNT_CYCLE_IN_STATE,
      ...(cycle.direction !== 'write' || definition.rules.rdyStallsWrites ? [UNLESS_STALLED] : []),
      ...work,
    ];
    return [cycle, ['const bus = s.bus;', ...declarations(body), ...body]];
  });
}

function printFetch(target: Target): string[] {
  const row = hasWidths(target) ? `(s.widths * ${SEQUENCE_COUNT} + opcode)` : 'opcode';
  const hasOneCycleOpcodes = target.routines.some(({ steps }) => steps.length === 0);
  return [
    'const bus = s.bus;',
    `const opcode = ${opcodeFetch(target)};`,
    COUNT_CYCLE_IN_STATE,
    UNLESS_STALLED,
    ...(target.definition.sequences.abort ? ['s.startPc = s.pc;', 's.startKept = 0;'] : []),
    PASS_OPCODE,
    's.opcode = opcode;',
    // Clear, so that a snapshot does not depend on which engine ran the instruction before.
    's.address = s.pointer = s.data = 0;',
    `const position = ${row} * ${MAX_CYCLES} + 1;`,
    hasOneCycleOpcodes ? 's.position = cycleTable[position] === 0 ? 0 : position;' : 's.position = position;',
  ];
}

/** Source lines that define `cycleTable` and `tick`. */
export function emitCycleEngine(target: Target): string[] {
  const printer = new Printer(target.link, (name) => `s.${name}`);
  const pool = new FunctionPool(target.names, residentFunction);
  const fetch = claimName(target.names, ['opcodeCycle']);
  const rows = target.routines.map((routine) =>
    printCycles(target, printer, routine).map(([cycle, body]) =>
      pool.add([camelCase(`${cycle.purpose} cycle`)], body),
    ),
  );
  const uses = new Map<string, number>();
  for (const name of rows.flat()) uses.set(name, (uses.get(name) ?? 0) + 1);
  const functions = [fetch, ...[...uses.keys()].sort((left, right) => uses.get(right)! - uses.get(left)!)];

  const settings: string[][] = [];
  const latestRows: string[] = [];
  target.routines.forEach(({ widths, sequence }, index) => {
    const row = `[${rows[index]!.map((name) => functions.indexOf(name)).join(',')}]`;
    settings[widths] ??= [];
    if (row !== latestRows[sequence]) settings[widths][sequence] = latestRows[sequence] = row;
  });

  const cases = functions
    .map((name, number) => `case ${number}: return ${name}(s);`)
    .slice(1, 1 + NAMED_CYCLES);
  const tick = [
    `if (s.position === 0) return ${fetch}(s);`,
    ADMIT_STATE,
    'const key = cycleTable[s.position];',
    ...block('switch (key)', cases),
    'cycles[key](s);',
  ];
  return [
    `const cycleTable = ${target.link(expandCycleTable)}([`,
    ...settings.map((setting) => `  [${setting.join(',')}],`),
    ']);',
    ...stateFunction(fetch, printFetch(target)),
    ...pool.lines,
    `const cycles = [${functions.join(', ')}];`,
    ...stateFunction('tick', tick),
  ];
}
