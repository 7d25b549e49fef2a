import { hex } from '@cpu65/core';
import { inBankOf } from '../../address.js';
import { BREAK_AND_UNUSED, flagLetters, NATIVE_FLAGS } from '../flags.js';
import type { TracedInstruction, TraceFormat } from '../format.js';
import { ownRegistersText } from '../own-registers.js';
import { dotOf, registerFields } from './columns.js';

const lowerHex = (value: number, digits: number): string => hex(value, digits).toLowerCase();

/** Lower case for numbers and register letters, but not for the names of symbols. */
function lowerOperand(operand: string): string {
  return operand.replace(/\$[\dA-F]+|,[XYS]\b|^A$/g, (part) => part.toLowerCase());
}

function lineOf(traced: TracedInstruction): string {
  const { instruction, registers, beam } = traced;
  const address = addressInBrackets(traced);
  const text = `${instruction.mnemonic.toLowerCase()} ${lowerOperand(instruction.operand)}`;
  const { p, e, s } = registers;
  const state = e === undefined ? { ...registers, s: 0x100 | s, d: 0, dbr: 0 } : registers;
  return [
    lowerHex(instruction.address, 6),
    text.padEnd(13),
    address === undefined ? ' '.repeat(8) : `[${lowerHex(address, 6)}]`,
    registerFields(state, lowerHex),
    e === 0 ? flagLetters(p, NATIVE_FLAGS) : flagLetters(p | BREAK_AND_UNUSED, 'NV1BDIZC'),
    `V:${String(beam?.line ?? 0).padStart(3)}`,
    `H:${String(dotOf(beam)).padStart(3)}`,
    `F:${String((beam?.frame ?? 0) % 60).padStart(2)}`,
  ].join(' ');
}

/** Where the operand is, or where control goes. */
function addressInBrackets({ instruction, pointer, effective }: TracedInstruction): number | undefined {
  const { info, address, target } = instruction;
  if (info.flow === 'next') return effective?.address;
  if (!pointer) return target;
  return info.mode.template.startsWith('[') ? pointer.value : inBankOf(address, pointer.value);
}

/** The layout of bsnes-plus. An 8-bit chip is shown as a 65816 in emulation mode. */
export const bsnesFormat: TraceFormat = {
  id: 'bsnes',
  aliases: ['bsnes-plus'],
  start: ({ variant, writeLine }) => ({
    instruction: (traced) => writeLine(lineOf(traced) + ownRegistersText(variant, traced.registers)),
  }),
};
