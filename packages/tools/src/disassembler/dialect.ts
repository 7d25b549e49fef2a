import type { OpcodeInfo, Variant } from '@cpu65/core';
import { CA65_CPUS, CA65_MNEMONICS, type Ca65Cpu } from '../ca65.js';
import { addressSize, formOf, instructionSetOf, type Form } from '../instruction-set.js';
import { resolveVariant } from '../variant-tables.js';
import type { Instruction } from './instruction.js';

/** How to write an opcode so that both assemblers give that very opcode back. */
export interface Spelling {
  readonly mnemonic: string;
  /** The sizes of address that the same text could be assembled with. */
  readonly sizes: readonly number[];
}

/** The `.setcpu` to write a variant's code under. */
export interface Dialect {
  readonly name: string;
  /** By opcode. One that has none must be written as data. */
  readonly spellings: readonly (Spelling | undefined)[];
  /** Whether ca65 takes the opcode, but not with this operand. */
  refuses(instruction: Instruction): boolean;
}

const nearestDialects = new WeakMap<Variant, readonly Dialect[]>();

/** Of the CPUs of ca65's that are nearest to `variant`, the first that has the most of the opcodes in use. */
export function dialectFor(variant: Variant, opcodesInUse: ReadonlySet<number>): Dialect {
  if (!nearestDialects.has(variant)) nearestDialects.set(variant, nearestTo(variant));
  return bestFor(nearestDialects.get(variant)!, [...opcodesInUse])[0]!;
}

/** By comparing opcode tables, so that a user's own variant gets one too. */
function nearestTo({ opcodes }: Variant): Dialect[] {
  const forms = opcodes.map(formOf);
  const dialects = CA65_CPUS.filter(({ recent }) => !recent).map((cpu) => ({
    name: cpu.name,
    spellings: forms.map((form) => spellingOf(form, cpu)),
    // The NMOS chip reads the pointer's second byte from the start of the same page, which current ca65 calls an error.
    refuses: ({ info, bytes }: Instruction) =>
      cpu.variant === '6502' && info.mode.template === '({0})' && bytes[1] === 0xff,
  }));
  return bestFor(
    dialects,
    forms.filter(({ info }) => info.standing === 'documented').map(({ opcode }) => opcode),
  );
}

function bestFor(dialects: readonly Dialect[], opcodes: readonly number[]): Dialect[] {
  const scores = dialects.map(({ spellings }) => opcodes.filter((opcode) => spellings[opcode]).length);
  return dialects.filter((_, index) => scores[index] === Math.max(...scores));
}

function spellingOf(form: Form, cpu: Ca65Cpu): Spelling | undefined {
  const mnemonic = CA65_MNEMONICS[form.info.mnemonic] ?? form.info.mnemonic;
  if (cpu.withdrawn?.includes(mnemonic)) return undefined;
  const alike = (instructionSetOf(resolveVariant(cpu.variant)).get(mnemonic) ?? []).filter(
    ({ shape, info }) => shape === form.shape && (cpu.undocumented || info.standing === 'documented'),
  );
  const chosen = alike.find((other) => addressSize(other) === addressSize(form));
  if (chosen?.opcode !== form.opcode || encodingOf(chosen.info) !== encodingOf(form.info)) return undefined;
  return { mnemonic, sizes: alike.map(addressSize) };
}

function encodingOf({ mode }: OpcodeInfo): string {
  return [mode.template, ...mode.operands.flatMap(({ kind, bytes }) => [kind, bytes])].join();
}
