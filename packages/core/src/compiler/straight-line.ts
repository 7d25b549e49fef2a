// Prints routines for the instruction engine, which keeps the latches in locals.
import type { Cycle, Step } from '../definition/steps.js';
import { block, mentions, Printer, type Linker } from './printer.js';

export const TAKE_BUS_AND_CLOCK = ['const bus = s.bus;', 'let clock = s.clock;'];

/** `| 0` spares a test for overflow, which winding the clock back rules out. */
export const COUNT_CYCLE = 's.clock = clock = (clock + 1) | 0;';

/** A printer that keeps the latches in locals. */
export function localPrinter(link: Linker): Printer {
  return new Printer(link, (latch) => latch);
}

/**
 * The source lines of each step.
 *
 * @param poll - Replaces the usual poll before a cycle that may have one.
 * @param after - The steps that follow these, which may want the byte from their last cycle.
 */
export function printSteps(
  steps: readonly Step[],
  link: Linker,
  poll?: (cycle: Cycle) => string,
  after: readonly Step[] = [],
): string[][] {
  const printer = localPrinter(link);
  return steps.map((step, index) => {
    const rest = [...steps.slice(index + 1), ...after];
    if (step.kind === 'when')
      return block(
        `if (${printer.value(step.condition.test)})`,
        printSteps(step.steps, link, poll, rest).flat(),
      );
    if (step.kind !== 'cycle') return printer.work(step);
    const next = rest.findIndex(({ kind }) => kind === 'cycle');
    const keepsByte = mentions(printSteps(next < 0 ? rest : rest.slice(0, next), link).flat(), 'byte');
    if (!poll || step.polls === false) return [...printer.busCall(step, keepsByte), COUNT_CYCLE];
    return [poll(step), ...printer.busCall({ ...step, polls: false }, keepsByte), COUNT_CYCLE];
  });
}
