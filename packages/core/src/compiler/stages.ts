// Cuts an opcode's routine into stages, at the places where other opcodes are likely to begin or cease to be the same.
import type { Cycle, Step } from '../definition/steps.js';
import { POLL_IS_DUE } from './printer.js';
import { cyclesIn, type Routine } from './routines.js';
import { localPrinter, printSteps } from './straight-line.js';
import { PASS_OPCODE, type Target } from './target.js';

/** The stages that a routine can have, in their order. */
export const STAGES = ['second', 'locate', 'access', 'operate', 'finish'] as const;

/** Part of a routine, as source lines. */
export interface Stage {
  readonly name: (typeof STAGES)[number];
  readonly lines: readonly string[];
  readonly usesBus: boolean;
}

/** Source that ends the instruction. */
export const DONE = 'break instruction;';

/**
 * A poll that may find something leaves the rest of the instruction to the cycle engine. Were each to call `poll`,
 * V8 would recompile the whole function for every one that an interrupt met for the first time.
 */
function handOverAt(cycles: readonly Cycle[], cycle: Cycle): string {
  // A count from the end is the same for all who share a later stage, and 0 for all who share the second cycle.
  const index = cycles.indexOf(cycle);
  return `if (${POLL_IS_DUE}) { left = ${index === 0 ? 0 : cycles.length - index}; break unpolled; }`;
}

function setsAddress(step: Step): boolean {
  return step.kind === 'assign' && step.place.kind === 'latch' && step.place.name === 'address';
}

function calls(step: Step, target: unknown): boolean {
  const value = step.kind === 'perform' ? step.call : step.kind === 'assign' && step.value;
  return typeof value === 'object' && value.kind === 'call' && value.target === target;
}

/** @param locateApart - Whether finding the address is a stage of its own: less code, but one more branch. */
export function stagesOf(target: Target, { sequence, steps }: Routine, locateApart: boolean): Stage[] {
  const { operation, flow } = target.definition.opcodes[sequence]!;
  const cycles = cyclesIn(steps);
  const print = (part: readonly Step[]): string[][] =>
    printSteps(part, target.link, (cycle) => handOverAt(cycles, cycle));
  const printed = print(steps);
  const stages: Stage[] = [];
  let start = 0;
  const usesBusBefore = (end: number): boolean => cyclesIn(steps.slice(start, end)).length > 0;
  function cut(name: Stage['name'], end: number, ...tail: string[]): void {
    const lines = [...printed.slice(start, end).flat(), ...tail];
    if (lines.length > 0) stages.push({ name, lines, usesBus: usesBusBefore(end) });
    start = Math.max(start, end);
  }

  cut('second', printed[1]?.[0] === PASS_OPCODE ? 2 : 1);

  const last = steps.at(-1);
  if (flow !== 'next' && last?.kind === 'when' && cyclesIn(last.steps).length > 0) {
    // Branches differ only in their test.
    const test = localPrinter(target.link).value(last.condition.test);
    cut('operate', steps.length - 1, `if (!(${test})) ${DONE}`);
    return [...stages, { name: 'finish', lines: print(last.steps).flat(), usesBus: true }];
  }

  const located = steps.findLastIndex(setsAddress) + 1;
  if (locateApart && flow === 'next' && steps[located]?.kind === 'cycle') cut('locate', located);
  const operates = steps.findIndex((step) => calls(step, 'run' in operation && operation.run));
  if (operates >= 0) {
    if (usesBusBefore(operates)) cut('access', operates);
    cut('operate', operates + 1);
  }
  cut('finish', steps.length);
  return stages;
}
