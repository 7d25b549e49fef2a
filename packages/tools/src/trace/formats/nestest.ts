import { hex } from '@cpu65/core';
import type { TracedInstruction, TraceFormat } from '../format.js';
import { ownRegistersText } from '../own-registers.js';
import { bytesText, registerFields } from './columns.js';

const DOTS_PER_CYCLE = 3;
const DOTS_PER_LINE = 341;
const LINES_PER_FRAME = 262;

/** Where that log's spelling is not the usual one. */
const SPELLINGS: Readonly<Record<string, string>> = { ISC: 'ISB' };

/** What follows the operand: how its address came about, and what was there. */
function annotation({ instruction, pointer, effective }: TracedInstruction): string {
  const { template, operands } = instruction.info.mode;
  const pointerText = pointer ? ` = ${hex(pointer.value, 4)}` : '';
  if (!effective) return pointerText;
  const value = ` = ${hex(effective.value, 2)}`;
  if (pointer && template.includes(',X)')) return ` @ ${hex(pointer.address, 2)}${pointerText}${value}`;
  if (!template.includes(',')) return pointerText + value;
  const digits = !pointer && operands[0]!.kind === 'direct' ? 2 : 4;
  return `${pointerText} @ ${hex(effective.address, digits)}${value}`;
}

/** The NES's video position, which with rendering off follows from the cycle count. */
function ppuField(cycles: number): string {
  const dots = cycles * DOTS_PER_CYCLE;
  const line = Math.floor(dots / DOTS_PER_LINE) % LINES_PER_FRAME;
  return `PPU:${String(line).padStart(3)},${String(dots % DOTS_PER_LINE).padStart(3)}`;
}

function lineOf(traced: TracedInstruction): string {
  const { instruction, registers, cycles } = traced;
  const { a, x, y, p, s, e } = registers;
  const wide = e !== undefined;
  const mark = instruction.info.standing === 'documented' ? ' ' : '*';
  const mnemonic = SPELLINGS[instruction.mnemonic] ?? instruction.mnemonic;
  const text = `${mnemonic} ${instruction.operand}${annotation(traced)}`;
  const state = wide
    ? `${registerFields(registers)} P:${hex(p, 2)} E:${e}`
    : `A:${hex(a, 2)} X:${hex(x, 2)} Y:${hex(y, 2)} P:${hex(p, 2)} SP:${hex(s, 2)} ${ppuField(cycles)}`;
  const bytes = bytesText(instruction.bytes).padEnd(wide ? 12 : 9);
  return `${hex(instruction.address, wide ? 6 : 4)}  ${bytes}${mark}${text.padEnd(wide ? 38 : 31)} ${state} CYC:${cycles}`;
}

/** The columns of `nestest.log`. A 65816 gets wider ones, with its further registers. */
export const nestestFormat: TraceFormat = {
  id: 'nestest',
  start: ({ variant, writeLine }) => ({
    instruction: (traced) => writeLine(lineOf(traced) + ownRegistersText(variant, traced.registers)),
  }),
};
