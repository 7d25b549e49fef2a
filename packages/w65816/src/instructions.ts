import type { OperandSyntax } from '@cpu65/core';
import {
  absolute,
  address,
  asByte,
  assign,
  bracketed,
  byteName,
  byteOf,
  byteRead,
  callHook,
  data,
  dataBank,
  eachByte,
  fetchByte,
  fetchInto,
  idleCycle,
  immediate,
  instruction,
  keepByte,
  labelled,
  lastByte,
  nextByte,
  none,
  operandAddress,
  or,
  perform,
  pointer,
  pushBytes,
  readCycle,
  stackOf,
  widthOf,
  withinBank,
  writeCycle,
  X,
  Y,
  type Context,
  type Instruction,
  type Steps,
} from '@cpu65/core/definition';
import type { ImpliedOperation, Operation, ReadOperation } from '@cpu65/core/operations';
import { findRelativeLong } from './jumps.js';
import { direct, relativeLong } from './modes.js';

/** XBA. */
export function slowImplied(operation: ImpliedOperation): Instruction {
  return instruction(operation, none, 'next', (context) => [
    idleCycle('decode', nextByte(context)),
    idleCycle('execute', nextByte(context)),
    perform(operation.run, 8),
  ]);
}

/** REP and SEP. */
export function changeStatus(operation: ReadOperation): Instruction {
  return instruction(operation, immediate, 'next', (context) => [
    fetchInto(context, data, 'operand', 1),
    idleCycle('execute', lastByte(context)),
    perform(operation.run, data, 8),
  ]);
}

/** WDM. The chip skips the operand; emulators use it as a call to the host. */
export function callHost(operation: Operation): Instruction {
  return instruction(operation, immediate, 'next', (context) => [
    fetchInto(context, data, 'operand', 1),
    callHook(data),
  ]);
}

/** Pushes what `find` leaves in the `pointer` latch. Even in emulation mode, it may write outside page 1. */
function pushAddress(
  operation: Operation,
  mode: OperandSyntax,
  find: (context: Context) => Steps,
): Instruction {
  return instruction(operation, mode, 'next', (context) => {
    const stack = stackOf(context, withinBank);
    return [find(context), pushBytes(stack, 'address', pointer, 2), stack.move(-2)];
  });
}

/** PEA. */
export function pushAbsolute(operation: Operation): Instruction {
  return pushAddress(operation, absolute, (context) => fetchInto(context, pointer, 'address', 2));
}

/** PER. */
export function pushRelative(operation: Operation): Instruction {
  return pushAddress(operation, relativeLong, findRelativeLong);
}

/** PEI. Its two bytes are read as data, so they never wrap in the page. */
export function pushIndirect(operation: Operation): Instruction {
  return pushAddress(operation, bracketed(direct), (context) => {
    const location = direct.locate({ ...context, kind: 'read', operation });
    return [
      location.steps,
      eachByte(2, (n) => [
        readCycle(byteName('address', n, 2), operandAddress(location, n)),
        keepByte(pointer, n),
      ]),
    ];
  });
}

/** Source first as written, but destination first in memory. */
const banks: OperandSyntax = {
  name: 'block move',
  template: '#{1},#{0}',
  operands: [
    { kind: 'bank', bytes: 1 },
    { kind: 'bank', bytes: 1 },
  ],
};

/** One byte of MVN or MVP. */
export function blockMove(operation: ImpliedOperation): Instruction {
  const destination = labelled('destination bank:Y', or(dataBank, Y));
  return instruction(operation, banks, 'repeat', (context) => [
    [fetchByte(context, 'destination bank'), assign(dataBank, asByte(byteRead, 2))],
    [fetchByte(context, 'source bank'), assign(address, or(asByte(byteRead, 2), X))],
    [readCycle('data', labelled('source bank:X', address)), keepByte(data, 0)],
    writeCycle('data', destination, byteOf(data, 0)),
    idleCycle('step X and Y', destination),
    idleCycle('count', destination),
    perform(operation.run, widthOf(operation, context)),
  ]);
}
