import type { ReadOperation, WriteOperation } from '../operations/operation.js';
import { instruction, widthOf, type Instruction } from './instruction.js';
import { none } from './modes.js';
import { nextByte } from './program.js';
import type { Context } from './rules.js';
import {
  assign,
  byteName,
  eachByte,
  keepByte,
  perform,
  readCycle,
  writeCycle,
  type Cycle,
  type Step,
  type Steps,
} from './steps.js';
import { byteOf, call, data, labelled, S, type Value } from './values.js';
import { withinBank, withinStackPage, type Wrap } from './wraps.js';

/** The stack as one instruction sees it. Offsets count from S as the instruction found it; S moves once, at the end. */
export interface Stack {
  at(offset: number): Value;
  /** The instruction's push number `n`, counting from 0. */
  push(n: number, purpose: string, value: Value): Cycle;
  /** The instruction's pull number `n`, counting from 0. */
  pull(n: number, purpose: string): Cycle;
  move(distance: number): Step;
}

/**
 * The stack of an instruction that is compiled in this context.
 *
 * @param wrap - How the addresses wrap, if not as S itself does: within page 1, or in native mode within bank 0.
 */
export function stackOf({ widths }: Context, wrap?: Wrap): Stack {
  const own = widths.emulation ? withinStackPage : withinBank;
  const at = (offset: number): Value =>
    labelled(offset === 0 ? 'S' : `S${offset < 0 ? '' : '+'}${offset}`, (wrap ?? own)(S, offset));
  return {
    at,
    push: (n, purpose, value) => writeCycle(purpose, at(-n), value),
    pull: (n, purpose) => readCycle(purpose, at(n + 1)),
    move: (distance) => assign(S, own(S, distance)),
  };
}

/** Pushes `count` bytes of a value, the highest first, starting as push number `first`. */
export function pushBytes(stack: Stack, name: string, value: Value, count: number, first = 0): Steps {
  return eachByte(count, (n) =>
    stack.push(first + count - 1 - n, byteName(name, n, count), byteOf(value, n)),
  ).reverse();
}

/** The two spare cycles that open every instruction that pulls. */
export function beforePull(context: Context): Steps {
  const { rules } = context;
  return [
    rules.spare('decode', nextByte(context)),
    rules.spare('increment S', rules.beforePullAddress(context)),
  ];
}

/** An instruction that pushes a register. */
export function push(operation: WriteOperation, wrap?: Wrap): Instruction {
  return instruction(operation, none, 'next', (context) => {
    const stack = stackOf(context, wrap);
    const width = widthOf(operation, context);
    return [
      context.rules.spare('decode', nextByte(context)),
      pushBytes(stack, 'data', call(operation.run, width), width / 8),
      stack.move(-width / 8),
    ];
  });
}

/** An instruction that pulls a register. */
export function pull(operation: ReadOperation, wrap?: Wrap): Instruction {
  return instruction(operation, none, 'next', (context) => {
    const stack = stackOf(context, wrap);
    const bytes = widthOf(operation, context) / 8;
    return [
      beforePull(context),
      eachByte(bytes, (n) => [stack.pull(n, byteName('data', n, bytes)), keepByte(data, n)]),
      stack.move(bytes),
      perform(operation.run, data, bytes * 8),
    ];
  });
}
