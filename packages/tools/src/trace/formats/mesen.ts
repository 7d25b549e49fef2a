import { hex, type Variant } from '@cpu65/core';
import { flagLetters, NATIVE_FLAGS } from '../flags.js';
import type { TracedInstruction, TraceFormat } from '../format.js';
import { ownRegistersText } from '../own-registers.js';
import { bytesText, dotOf, registerFields } from './columns.js';

function lineOf(traced: TracedInstruction, variant: Variant): string {
  const { instruction, registers, cycles, effective } = traced;
  // Mesen2 logs an instruction once it has fetched the opcode.
  const beam = traced.beamAfterFetch ?? traced.beam;
  const wide = registers.e !== undefined;
  const digits = wide ? 6 : 4;
  const memory = effective ? ` [$${hex(effective.address, digits)}] = $${hex(effective.value, 2)}` : '';
  return [
    `${hex(instruction.address, digits)} `,
    (instruction.text + memory).padEnd(30),
    registerFields(registers),
    `P:${flagLetters(registers.p, wide ? NATIVE_FLAGS : 'NV--DIZC')}`,
    `V:${String(beam?.line ?? 0).padEnd(3)}`,
    `H:${String(dotOf(beam)).padEnd(3)}`,
    `Fr:${beam?.frame ?? 0}`,
    `Cycle:${cycles}${ownRegistersText(variant, registers)}`,
    `BC:${bytesText(instruction.bytes)}`,
  ].join(' ');
}

/** The layout of Mesen2, with its optional cycle count and instruction bytes. */
export const mesenFormat: TraceFormat = {
  id: 'mesen',
  aliases: ['mesen2'],
  start: ({ variant, writeLine }) => ({ instruction: (traced) => writeLine(lineOf(traced, variant)) }),
};
