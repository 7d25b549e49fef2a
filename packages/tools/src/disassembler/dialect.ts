import type { OpcodeInfo, Variant } from '@cpu65/core';
import { addressSize, formOf, instructionSetOf, type Form } from '../assembler/instruction-set.js';
import { CA65_CPUS, CA65_MNEMONICS, type Ca65Cpu } from '../ca65.js';
import { resolveVariant } from '../family.js';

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
}

/** The CPU of ca65's that is nearest to `variant`, which may be a user's own, and that suits the opcodes in use. */
export function dialectFor(variant: Variant, opcodesInUse: ReadonlySet<number>): Dialect {
  const rated = CA65_CPUS.map((cpu) => {
    const spellings = variant.opcodes.map((info, opcode) => spellingOf(formOf(info, opcode), cpu));
    const documented = variant.opcodes.filter(
      ({ standing }, opcode) => standing === 'documented' && spellings[opcode],
    );
    const inUse = [...opcodesInUse].filter((opcode) => spellings[opcode]);
    return { name: cpu.name, spellings, documented: documented.length, inUse: inUse.length };
  });
  return rated.sort(
    (first, second) => second.documented - first.documented || second.inUse - first.inUse,
  )[0]!;
}

function spellingOf(form: Form, cpu: Ca65Cpu): Spelling | undefined {
  const mnemonic = CA65_MNEMONICS[form.info.mnemonic] ?? form.info.mnemonic;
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
