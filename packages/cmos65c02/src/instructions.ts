import {
  absolute,
  address,
  and,
  assign,
  bracketed,
  branchSteps,
  byteOf,
  data,
  direct,
  dummyRead,
  eachByte,
  equals,
  fetchInto,
  indexed,
  instruction,
  keepByte,
  labelled,
  lastByte,
  none,
  operandAddress,
  or,
  readCycle,
  readTarget,
  relative,
  withinBank,
  X,
  type Context,
  type Instruction,
  type JumpMode,
  type Steps,
} from '@cpu65/core/definition';
import { NOP } from '@cpu65/core/operations';
import type { BitBranchOperation } from './operations.js';

function fetchAddressAndPause(context: Context, name: string, purpose: string): Steps {
  return [fetchInto(context, address, name, 2), dummyRead(purpose, lastByte(context))];
}

const readTargetAtAddress = readTarget((n) => withinBank(address, n));

/** A cycle longer than on the NMOS chip, and the pointer's address carries. */
export const indirectTarget: JumpMode = {
  ...bracketed(absolute),
  findTarget: (context) => [fetchAddressAndPause(context, 'pointer', 'hold pointer'), readTargetAtAddress],
};

/** A table of targets, indexed by X. */
export const indexedIndirectTarget: JumpMode = {
  ...bracketed(indexed(absolute, X)),
  findTarget: (context) => [
    fetchAddressAndPause(context, 'pointer', 'add index'),
    assign(address, withinBank(address, X)),
    readTargetAtAddress,
  ],
};

const directAndRelative = {
  name: 'direct,relative',
  template: '{0},{1}',
  operands: [...direct.operands, ...relative.operands],
};

/** BBR and BBS. */
export function branchOnBit(operation: BitBranchOperation): Instruction {
  return instruction(operation, directAndRelative, 'branch', (context) => {
    const location = direct.locate({ ...context, kind: 'read', operation });
    return [
      location.steps,
      [readCycle('data', operandAddress(location, 0)), keepByte(data, 0)],
      dummyRead('test bit', operandAddress(location, 0)),
      branchSteps(context, equals(and(data, operation.mask), operation.wanted)),
    ];
  });
}

/** Nothing but an opcode fetch. It has no cycle to poll in, so an interrupt waits for the next instruction. */
export const oneCycleNop: Instruction = instruction(NOP, none, 'next', () => []);

/** Fetches an address, but does not read from it. */
export const absoluteNop: Instruction = instruction(NOP, absolute, 'next', (context) =>
  fetchAddressAndPause(context, 'address', 'spare'),
);

/** Opcode `$5C`. */
export const eightCycleNop: Instruction = instruction(NOP, absolute, 'next', (context) => [
  fetchInto(context, address, 'address', 2),
  dummyRead('spare', labelled('$FF00 + address low', or(0xff00, byteOf(address, 0)))),
  eachByte(4, () => dummyRead('spare', 0xffff)),
]);
