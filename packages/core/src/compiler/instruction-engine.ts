// Emits the engine behind run() and step(), which runs a whole opcode or sequence at a time.
import { Sequence } from '../engine/positions.js';
import { declarations, FunctionPool } from './printer.js';
import { emitRunLoop } from './run-loop.js';
import { emitStep } from './step-function.js';
import { printSteps, TAKE_BUS_AND_CLOCK } from './straight-line.js';
import type { Target } from './target.js';

/** Source lines that define `enter`. */
function emitSequences({ routines, names, link }: Target): string[] {
  const pool = new FunctionPool(names);
  const table: string[] = [];
  for (const routine of routines.filter(({ sequence }) => sequence >= Sequence.irq)) {
    const body = printSteps(routine.steps, link).flat();
    table[(routine.widths << 3) | (routine.sequence & 7)] = pool.add(routine.names, [
      ...TAKE_BUS_AND_CLOCK,
      ...declarations(body),
      ...body,
    ]);
  }
  return [
    ...pool.lines,
    `const sequences = [${[...table].map((name) => name ?? 'null').join(', ')}];`,
    'const enter = (s, sequence) => sequences[(s.widths << 3) | (sequence & 7)](s);',
  ];
}

/** Source lines that define `run`, `step` and `enter`. */
export function emitInstructionEngine(target: Target): string[] {
  return [...emitStep(target), ...emitSequences(target), ...emitRunLoop(target)];
}
