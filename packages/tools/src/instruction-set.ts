import type { OpcodeInfo, Variant } from '@cpu65/core';
import { CA65_MNEMONICS, CA65_SYNONYMS } from './ca65.js';

/** One way to write an opcode. */
export interface Form {
  readonly opcode: number;
  readonly info: OpcodeInfo;
  /** The template with `{}` for each value, as in a written operand. */
  readonly shape: string;
  /** For each operand in the order of its bytes, which of the written values it is. */
  readonly valueIndexes: readonly number[];
}

/** A variant's opcode table turned around: the forms of each mnemonic, those to prefer first. */
export type InstructionSet = ReadonlyMap<string, readonly Form[]>;

const FIELD = /\{(\d+)\}/g;

const instructionSets = new WeakMap<Variant, InstructionSet>();

export function instructionSetOf(variant: Variant): InstructionSet {
  if (!instructionSets.has(variant)) instructionSets.set(variant, indexByMnemonic(variant));
  return instructionSets.get(variant)!;
}

const mnemonicSets = new WeakMap<Variant, ReadonlySet<string>>();

/** The keys of {@link instructionSetOf}, at a small part of its cost. */
export function mnemonicsOf(variant: Variant): ReadonlySet<string> {
  const known = mnemonicSets.get(variant);
  if (known) return known;
  const names = new Set<string>();
  for (const info of variant.opcodes) {
    names.add(info.mnemonic.toUpperCase());
    for (const alias of aliasesOf(info)) names.add(alias.toUpperCase());
  }
  mnemonicSets.set(variant, names);
  return names;
}

function indexByMnemonic({ opcodes }: Variant): InstructionSet {
  const forms = opcodes.map(formOf);
  const documented = forms.filter(({ info }) => info.standing === 'documented');
  const others = forms.filter(({ info }) => info.standing !== 'documented');
  const index = new Map<string, Form[]>();
  const add = (name: string, form: Form): unknown =>
    index.get(name.toUpperCase())?.push(form) ?? index.set(name.toUpperCase(), [form]);
  for (const group of [documented, others]) {
    for (const form of group) add(form.info.mnemonic, form);
    for (const form of group) for (const alias of aliasesOf(form.info)) add(alias, form);
  }
  return index;
}

function aliasesOf({ mnemonic, aliases, mode }: OpcodeInfo): readonly string[] {
  const inCa65 =
    CA65_MNEMONICS[mnemonic] ?? CA65_SYNONYMS[mnemonic] ?? CA65_SYNONYMS[`${mnemonic} ${mode.template}`];
  return inCa65 === undefined || aliases.includes(inCa65) ? aliases : [...aliases, inCa65];
}

const layouts = new Map<string, { readonly shape: string; readonly written: readonly number[] }>();

export function formOf(info: OpcodeInfo, opcode: number): Form {
  const { template, operands } = info.mode;
  let layout = layouts.get(template);
  if (!layout) {
    const written = [...template.matchAll(FIELD)].map(([, index]) => Number(index));
    const shape = template.replace(FIELD, '{}').replace(/\s/g, '').toUpperCase();
    layouts.set(template, (layout = { shape, written }));
  }
  const { shape, written } = layout;
  return { opcode, info, shape, valueIndexes: operands.map((_, index) => written.indexOf(index)) };
}

/** How many bytes the form's first operand takes, which is what tells direct, absolute and long apart. */
export function addressSize({ info }: Form): number {
  const bytes = info.mode.operands[0]?.bytes;
  return typeof bytes === 'number' ? bytes : 0;
}

/** Words that are registers rather than labels: `A` by itself, and `X`, `Y` or `S` after a comma. */
export interface Registers {
  readonly alone: ReadonlySet<string>;
  readonly afterComma: ReadonlySet<string>;
}

/** The words in the templates of `variants`. */
export function registersOf(variants: readonly Variant[]): Registers {
  const templates = new Set<string>();
  for (const { opcodes } of variants) opcodes.forEach(({ mode }) => templates.add(mode.template));
  const words = (pattern: RegExp): Set<string> =>
    new Set([...templates].flatMap((template) => template.toUpperCase().match(pattern) ?? []));
  return { alone: words(/(?<=^[([]?)[A-Z]+/g), afterComma: words(/(?<=,\s*)[A-Z]+/g) };
}
