// The instructions that are new with this chip let the stack run out of page 1 even in emulation mode. S is put
// back in the page when they end.
import { Signal } from '@cpu65/core';
import {
  absolute,
  address,
  asByte,
  assign,
  beforePull,
  bracketed,
  byteOf,
  byteRead,
  data,
  fetchByte,
  fetchInto,
  idleCycle,
  indexed,
  inProgramBank,
  instruction,
  keepByte,
  labelled,
  lastByte,
  none,
  PC,
  pointer,
  programBank,
  pushBytes,
  readCycle,
  readTarget,
  stackOf,
  withinBank,
  X,
  type Context,
  type Instruction,
  type JumpMode,
  type Steps,
} from '@cpu65/core/definition';
import type { Operation } from '@cpu65/core/operations';
import { long, relativeLong } from './modes.js';

const loadProgramBank = assign(programBank, asByte(byteRead, 2));

/** What a call pushes: the address of its own last byte. */
const lastByteOffset = withinBank(PC, -1);

/** The pointer is in bank 0. */
export const indirectTarget: JumpMode = {
  ...bracketed(absolute),
  findTarget: (context) => [
    fetchInto(context, address, 'pointer', 2),
    readTarget((n) => withinBank(address, n)),
  ],
};

/** The table is in the program's bank, and is read as program. */
function readIndexedTarget(context: Context): Steps {
  return [
    idleCycle('add index', lastByte(context)),
    assign(address, withinBank(address, X)),
    readTarget((n) => inProgramBank(context, withinBank(address, n)), Signal.Program),
  ];
}

export const indexedIndirectTarget: JumpMode = {
  ...bracketed(indexed(absolute, X)),
  findTarget: (context) => [fetchInto(context, address, 'pointer', 2), readIndexedTarget(context)],
};

export function jumpLong(operation: Operation): Instruction {
  return instruction(operation, long, 'jump', (context) => [
    fetchInto(context, pointer, 'target', 2),
    [fetchByte(context, 'target bank'), loadProgramBank, assign(PC, pointer)],
  ]);
}

export function jumpIndirectLong(operation: Operation): Instruction {
  return instruction(operation, bracketed(absolute, '[', ']'), 'jump', (context) => [
    indirectTarget.findTarget(context),
    [
      readCycle('target bank', labelled('pointer+2', withinBank(address, 2))),
      loadProgramBank,
      assign(PC, pointer),
    ],
  ]);
}

/** Fetches a 16-bit offset, and leaves the address that it names in the `pointer` latch. */
export function findRelativeLong(context: Context): Steps {
  return [
    fetchInto(context, pointer, 'offset', 2),
    idleCycle('add offset', lastByte(context)),
    assign(pointer, withinBank(PC, pointer)),
  ];
}

export function branchLong(operation: Operation): Instruction {
  return instruction(operation, relativeLong, 'jump', (context) => [
    findRelativeLong(context),
    assign(PC, pointer),
  ]);
}

export function callAbsolute(operation: Operation): Instruction {
  return instruction(operation, absolute, 'call', (context) => {
    const stack = stackOf(context);
    return [
      fetchInto(context, pointer, 'target', 2),
      idleCycle('hold target', lastByte(context)),
      pushBytes(stack, 'return address', lastByteOffset, 2),
      [stack.move(-2), assign(PC, pointer)],
    ];
  });
}

export function callIndexedIndirect(operation: Operation): Instruction {
  return instruction(operation, indexedIndirectTarget, 'call', (context) => {
    const stack = stackOf(context, withinBank);
    return [
      [fetchByte(context, 'pointer low'), keepByte(address, 0)],
      pushBytes(stack, 'return address', PC, 2),
      [fetchByte(context, 'pointer high'), keepByte(address, 1)],
      readIndexedTarget(context),
      [stack.move(-2), assign(PC, pointer)],
    ];
  });
}

export function callLong(operation: Operation): Instruction {
  return instruction(operation, long, 'call', (context) => {
    const stack = stackOf(context, withinBank);
    return [
      fetchInto(context, pointer, 'target', 2),
      stack.push(0, 'PBR', byteOf(programBank, 2)),
      idleCycle('hold target', stack.at(0)),
      [fetchByte(context, 'target bank'), keepByte(data, 0)],
      pushBytes(stack, 'return address', lastByteOffset, 2, 1),
      [stack.move(-3), assign(programBank, asByte(byteOf(data, 0), 2)), assign(PC, pointer)],
    ];
  });
}

export function returnLong(operation: Operation): Instruction {
  return instruction(operation, none, 'return', (context) => {
    const stack = stackOf(context, withinBank);
    return [
      beforePull(context),
      [stack.pull(0, 'return address low'), keepByte(pointer, 0)],
      [stack.pull(1, 'return address high'), keepByte(pointer, 1)],
      [stack.pull(2, 'PBR'), loadProgramBank],
      [stack.move(3), assign(PC, withinBank(pointer, 1))],
    ];
  });
}
