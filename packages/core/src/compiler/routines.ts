import { instructionsOf, widthsOf, type Definition } from '../definition/definition.js';
import { widthOf, type Instruction } from '../definition/instruction.js';
import type { Context } from '../definition/rules.js';
import { flatten, type Cycle, type Step } from '../definition/steps.js';
import { both, not, type Value } from '../definition/values.js';
import { Sequence, type SequenceName } from '../engine/positions.js';
import { Cpu65Error } from '../errors.js';
import { hex } from '../hex.js';
import { checkShape } from './shape.js';

/** One opcode or sequence under one setting of M, X and E. Every cycle says whether it polls. */
export interface Routine {
  readonly widths: number;
  readonly sequence: number;
  /** Names for its function, best first. */
  readonly names: readonly string[];
  readonly steps: readonly Step[];
}

/** The cycles among `steps`, optional ones too, in order. */
export function cyclesIn(steps: readonly Step[]): Cycle[] {
  return steps.flatMap((step) =>
    step.kind === 'cycle' ? [step] : step.kind === 'when' ? cyclesIn(step.steps) : [],
  );
}

/** Whether no cycle comes out of `rest`, as far as can be told now. */
function endsBefore(rest: readonly Step[]): boolean | Value {
  if (rest.some((step) => step.kind === 'cycle')) return false;
  const skipped = rest.flatMap((step) =>
    step.kind === 'when' && cyclesIn(step.steps).length > 0 ? [not(step.condition.test)] : [],
  );
  return skipped.length === 0 || skipped.reduce(both);
}

/** Makes the last cycle poll, on whichever path is taken. */
function placePolls(steps: readonly Step[], after: readonly Step[] = []): Step[] {
  return steps.map((step, index) => {
    const rest = [...steps.slice(index + 1), ...after];
    if (step.kind === 'when') return { ...step, steps: placePolls(step.steps, rest) };
    return step.kind === 'cycle' ? { ...step, polls: step.polls ?? endsBefore(rest) } : step;
  });
}

/** Joins words into an identifier. */
export function camelCase(text: string): string {
  const words = text.toLowerCase().match(/[a-z0-9]+/g) ?? [];
  return words.map((word, index) => (index === 0 ? word : word[0]!.toUpperCase() + word.slice(1))).join('');
}

function opcodeNames(line: Instruction, context: Context): string[] {
  const { rules, widths } = context;
  const mode = line.mode.name.replace(')', ' indirect').replace(']', ' indirect long');
  const sized = rules.addressBits === 24 && typeof line.operation.size === 'string';
  const name = camelCase(`${line.mnemonic} ${mode} ${sized ? widthOf(line.operation, context) : ''}`);
  return widths.emulation ? [name] : [name, widths.x === 16 ? `${name}WideIndex` : `${name}Native`];
}

/** Every routine of a variant. A faulty line is reported with its opcode. */
export function routinesOf(definition: Definition): Routine[] {
  const lines = instructionsOf(definition);
  return widthsOf(definition).flatMap((setting, widths) => {
    const context = { rules: definition.rules, widths: setting };
    const routine = (
      sequence: number,
      place: string,
      names: string[],
      build: Instruction['steps'],
    ): Routine => {
      try {
        const steps = placePolls(flatten(build(context)));
        const isOpcode = sequence < Sequence.irq;
        checkShape(steps, cyclesIn(steps).length + (isOpcode ? 1 : 0), isOpcode);
        return { widths, sequence, names, steps };
      } catch (cause) {
        const message = cause instanceof Error ? cause.message : String(cause);
        throw new Cpu65Error(`cannot compile ${place} of ${definition.id}: ${message}`, { cause });
      }
    };
    const sequences = (Object.keys(Sequence) as SequenceName[]).flatMap((name) => {
      const build = definition.sequences[name];
      const names = [`${name}Sequence`, `${name}SequenceNative`];
      return build ? [routine(Sequence[name], `the ${name} sequence`, names, build)] : [];
    });
    const opcodes = lines.map((line, opcode) =>
      routine(opcode, `opcode $${hex(opcode, 2)}`, opcodeNames(line, context), line.steps),
    );
    return [...opcodes, ...sequences];
  });
}
