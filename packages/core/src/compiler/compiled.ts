// Prints routines for the instruction engine, which keeps the latches in locals.
import type { Cycle, Step } from '../definition/steps.js';
import { Sequence } from '../engine/engine.js';
import { block, declarations, mentions, Printer, type FunctionPool, type Linker } from './printer.js';
import type { Routine } from './routines.js';
import type { Target } from './target.js';

export const COUNT_CYCLE = 's.clock = ++clock;';

/** A function, and the routines that share it. */
export interface Compiled {
  readonly name: string;
  /** Whether it calls an operation, which V8 will inline only into a function of its own. */
  readonly callsOut: boolean;
  readonly routines: Routine[];
}

/** @param poll - Replaces the usual poll before a cycle that may have one. */
export function printBody(steps: readonly Step[], link: Linker, poll?: (cycle: Cycle) => string): string[] {
  const printer = new Printer(link, (latch) => latch);
  return steps.flatMap((step, index) => {
    if (step.kind === 'when')
      return block(`if (${printer.value(step.condition.test)})`, printBody(step.steps, link, poll));
    if (step.kind !== 'cycle') return printer.work(step);
    const rest = steps.slice(index + 1);
    const next = rest.findIndex(({ kind }) => kind === 'cycle');
    const keepsByte = mentions(printBody(next < 0 ? rest : rest.slice(0, next), link), 'byte');
    if (!poll || step.polls === false) return [...printer.busCall(step, keepsByte), COUNT_CYCLE];
    return [poll(step), ...printer.busCall({ ...step, polls: false }, keepsByte), COUNT_CYCLE];
  });
}

/** Adds a function for every routine to the pool. An opcode's begins after the opcode fetch. */
export function compileRoutines({ routines, link }: Target, pool: FunctionPool): Compiled[] {
  const byName = new Map<string, Compiled>();
  for (const routine of routines) {
    let callsOut = false;
    const body = printBody(routine.steps, (called) => {
      callsOut = true;
      return link(called);
    });
    const name = pool.add(routine.names, [
      'const bus = s.bus;',
      'let clock = s.clock;',
      ...declarations(body),
      ...body,
    ]);
    if (!byName.has(name)) byName.set(name, { name, callsOut, routines: [] });
    byName.get(name)!.routines.push(routine);
  }
  return [...byName.values()];
}

/** A routine's place in the table of opcodes, or false if it has none there. */
export function opcodeKey({ widths, sequence }: Routine): number | false {
  return sequence < Sequence.irq && (widths << 8) | sequence;
}

/** A routine's place in the table of sequences, or false if it has none there. */
export function sequenceKey({ widths, sequence }: Routine): number | false {
  return sequence >= Sequence.irq && (widths << 3) | (sequence & 7);
}

/** Each routine's function at that routine's place in a table, or undefined where `place` gives none. */
export function tableOf(compiled: readonly Compiled[], place: typeof opcodeKey): (Compiled | undefined)[] {
  const table: Compiled[] = [];
  for (const entry of compiled)
    for (const key of entry.routines.map(place)) if (key !== false) table[key] = entry;
  return [...table];
}
