// Finds the flags that an instruction affects by applying its steps' plain functions to registers at their edges.
import type { Widths } from '@cpu65/core';
import {
  flatten,
  widthOf,
  type Call,
  type Context,
  type DefinedVariant,
  type Definition,
  type Instruction,
  type Step,
  type Value,
} from '@cpu65/core/definition';
import { Flag, Registers } from '@cpu65/core/operations';
import type { FlagEffect, FlagName } from './opcode-types.js';
import { describeSettings } from './settings.js';

/** P's bits, with E above them. */
const BITS: Readonly<Record<FlagName, number>> = { ...Flag, E: 0x100 };

/** In the order in which they are usually printed. */
export const FLAG_NAMES: readonly FlagName[] = ['N', 'V', 'M', 'X', 'D', 'I', 'Z', 'C', 'E'];

const EDGES = [0, 1, 0x40, 0x7f, 0x80, 0x99, 0xff, 0x4000, 0x7fff, 0x8000, 0xffff];
const STATUSES = [0, Flag.C, 0xff ^ Flag.C, 0xff];

type Action = (registers: Registers, operand: number) => void;

/** Masks of the flags that were seen to change, to end as 1 and to end as 0. */
interface Outcome {
  changed: number;
  set: number;
  cleared: number;
  /** The variant's own registers and latches that were seen to change. */
  readonly own: Set<string>;
}

/** The chip's own registers and latches that an instruction can change. */
export function ownEffects(line: Instruction, { definition, widths }: DefinedVariant): string[] {
  const names = ownFieldsOf(definition).map(([name]) => name);
  const outcomes = names.length === 0 ? [] : widths.map((setting) => probe(line, definition, setting));
  return names.filter((name) => outcomes.some(({ own }) => own.has(name)));
}

/** The flags that an instruction can change, on a chip with these settings. */
export function flagEffects(line: Instruction, definition: Definition, all: readonly Widths[]): FlagEffect[] {
  const outcomes = new Map(all.map((widths) => [widths, probe(line, definition, widths)]));
  return FLAG_NAMES.flatMap((flag) => {
    const changing = all.filter((widths) => outcomes.get(widths)!.changed & BITS[flag]);
    const ever = (ending: 'set' | 'cleared'): boolean =>
      changing.some((widths) => outcomes.get(widths)![ending] & BITS[flag]);
    const effect = !ever('cleared') ? 'set' : !ever('set') ? 'cleared' : 'varies';
    return describeSettings(changing, all).map((when): FlagEffect => ({ flag, effect, when }));
  });
}

function ownFieldsOf({ registers, latches }: Definition): [name: string, mask: number][] {
  return Object.entries({ ...registers, ...latches }).map(([name, { bits }]) => [name, 2 ** bits - 1]);
}

function probe(line: Instruction, definition: Definition, widths: Widths): Outcome {
  const context = { rules: definition.rules, widths };
  const fields = ownFieldsOf(definition);
  const actions = flatten(line.steps(context)).flatMap(actionsOf);
  const operandMask = 2 ** widthOf(line.operation, context) - 1;
  const outcome = { changed: 0, set: 0, cleared: 0, own: new Set<string>() };
  for (const status of STATUSES) {
    for (const value of EDGES) {
      for (const operand of EDGES) {
        const registers = registersWith(context, status, value);
        // Unlike the usual registers, so that a copy from one of those shows as a change.
        for (const [name, mask] of fields) Reflect.set(registers, name, (operand ^ status) & mask);
        const before = flagsOf(registers);
        for (const action of actions) action(registers, operand & operandMask);
        const after = flagsOf(registers);
        outcome.changed |= before ^ after;
        outcome.set |= after;
        outcome.cleared |= ~after;
        for (const [name, mask] of fields)
          if ((Reflect.get(registers, name) ^ operand ^ status) & mask) outcome.own.add(name);
      }
    }
  }
  return outcome;
}

function flagsOf({ p, e }: Registers): number {
  return p | (e * BITS.E);
}

function registersWith({ rules, widths }: Context, status: number, value: number): Registers {
  const registers = new Registers(rules.decimal);
  registers.c = registers.x = registers.y = registers.d = value;
  registers.setEmulation(Number(widths.emulation));
  registers.setStack(value);
  registers.setWidths((widths.m === 8 ? Flag.M : 0) | (widths.x === 8 ? Flag.X : 0));
  registers.setFlags(status);
  return registers;
}

function actionsOf(step: Step): Action[] {
  const calling = (value: Value | undefined): Action[] => callsIn(value).map(probing);
  switch (step.kind) {
    case 'cycle':
      return calling(step.value);
    case 'perform':
      return calling(step.call);
    case 'assign': {
      const { kind, name } = step.place;
      if (kind === 'own')
        return [
          ...calling(step.value),
          (registers, operand) => Reflect.set(registers, name, valueOf(step.value, operand)),
        ];
      if (name !== 'decimal' && name !== 'irqDisable') return calling(step.value);
      return [(registers, operand) => (registers[name] = valueOf(step.value, operand) & 1)];
    }
    case 'when': {
      // Any split of the probes will do, so long as both outcomes of the condition are seen.
      const actions = step.steps.flatMap(actionsOf);
      return actions.map((action) => (registers, operand) => operand !== 1 && action(registers, operand));
    }
  }
}

/** Whatever is not a constant came from the bus, and so could be anything. */
function valueOf(value: Value, operand: number): number {
  return typeof value === 'number' ? value : operand;
}

function probing({ target, args }: Call): Action {
  const run = target as (registers: Registers, ...args: number[]) => unknown;
  return (registers, operand) => run(registers, ...args.map((arg) => valueOf(arg, operand)));
}

function callsIn(value: Value | undefined): Call[] {
  if (typeof value !== 'object') return [];
  if (value.kind === 'call') return value.isPinAction ? [] : [value];
  return Object.values(value).flatMap((part) => callsIn(typeof part === 'object' ? part : undefined));
}
