import {
  absolute,
  address,
  and,
  asByte,
  assign,
  bracketed,
  byteOf,
  call,
  data,
  dummyRead,
  exceeds,
  fetchInto,
  halt,
  instruction,
  minus,
  nextByte,
  none,
  operandAddress,
  or,
  plus,
  polling,
  readTarget,
  when,
  withinPage,
  writeCycle,
  type AddressingMode,
  type Instruction,
  type JumpMode,
  type SequenceSteps,
} from '@cpu65/core/definition';
import type { Operation, WriteOperation } from '@cpu65/core/operations';

/** The pointer's own address does not carry, so `JMP ($xxFF)` takes its high byte from `$xx00`. */
export const indirectTarget: JumpMode = {
  ...bracketed(absolute),
  findTarget: (context) => [
    fetchInto(context, address, 'pointer', 2),
    readTarget((n) => withinPage(address, n)),
  ],
};

/**
 * SHA, SHX, SHY and TAS. The value shares an internal bus with the base address's high byte plus 1, so the two
 * are ANDed; and if indexing carries, that result is also what reaches the address's high byte.
 */
export function maskedWrite(operation: WriteOperation, mode: AddressingMode): Instruction {
  return instruction(operation, mode, 'next', (context) => {
    const location = mode.locate({ ...context, kind: 'write', operation });
    const index = location.index ?? 0;
    const carried = { reason: 'indexing crosses a page', test: exceeds(index, byteOf(address, 0)) };
    return [
      location.steps,
      assign(data, and(call(operation.run, 8), plus(byteOf(minus(address, index), 1), 1))),
      when(carried, assign(address, or(asByte(data, 1), byteOf(address, 0)))),
      writeCycle('data', operandAddress(location, 0), data),
    ];
  });
}

/** The timing logic runs out of states and never fetches again. Only RESET helps. */
export function jam(operation: Operation): Instruction {
  return instruction(operation, none, 'halt', (context) => [
    dummyRead('decode', nextByte(context)),
    dummyRead('jam', 0xffff),
    dummyRead('jam', 0xfffe),
    polling(false, dummyRead('jam', 0xfffe)),
    halt('jammed'),
  ]);
}

/** One cycle spent jammed. */
export const jammed: SequenceSteps = () => polling(false, dummyRead('jammed', 0xffff));
