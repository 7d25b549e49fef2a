import type { Variant } from '@cpu65/core';
import { SIZE_PREFIXES, WITH_SIGNATURE } from '../ca65.js';
import { FileError, type FilePlace } from '../file-error.js';
import { quoted } from '../text/printable.js';
import type { AssemblerState } from './context.js';
import { evaluate, sizeOf } from './expression.js';
import { addressSize, instructionSetOf, type Form } from './instruction-set.js';
import type { WrittenOperand } from './operand.js';

/** Other ways in which people write a template. They count only where the mnemonic has no such form itself. */
const RESPELLINGS: readonly { written: string; shape: string; only?: readonly string[] }[] = [
  { written: '', shape: 'A' },
  { written: '{},{}', shape: '#{},#{}' },
  { written: '{}', shape: '#{}', only: WITH_SIGNATURE },
  { written: '#{}', shape: '{}', only: ['PEA'] },
  { written: '{}', shape: '({})', only: ['PEI'] },
  { written: '({})', shape: '[{}]', only: ['JML'] },
];

function formsFor(variant: Variant, mnemonic: string, written: string): Form[] {
  const forms = instructionSetOf(variant).get(mnemonic) ?? [];
  const exact = forms.filter(({ shape }) => shape === written);
  if (exact.length > 0) return exact;
  const meant = RESPELLINGS.filter(
    (rule) => rule.written === written && (rule.only?.includes(mnemonic) ?? true),
  );
  return forms.filter((form) => meant.some(({ shape }) => shape === form.shape));
}

/** Fails unless the present variant has `mnemonic`, and says which others do. */
export function checkMnemonic(
  written: string,
  { variant, variants }: AssemblerState,
  place: FilePlace,
): void {
  const mnemonic = written.toUpperCase();
  if (instructionSetOf(variant).has(mnemonic)) return;
  const others = variants.filter((other) => instructionSetOf(other).has(mnemonic));
  if (others.length > 0) throw new FileError(notOn(mnemonic, variant, others), place);
  throw new FileError(
    `unknown instruction ${quoted(written)}; if it is a label, put a colon after it`,
    place,
  );
}

/** The opcode for what was written. Of several sizes of address it takes the one that ca65 would. */
export function chooseForm(mnemonic: string, operand: WrittenOperand, state: AssemblerState): Form {
  const forms = formsFor(state.variant, mnemonic, operand.shape);
  if (forms.length === 0) throw new FileError(whyNoForm(mnemonic, operand.shape, state), operand.place);
  const { forcedSize } = operand;
  if (forcedSize) {
    const forced = forms.find((form) => addressSize(form) === forcedSize);
    if (forced) return forced;
    const prefix = SIZE_PREFIXES[forcedSize];
    const reason = `${example(mnemonic, operand.shape)} has no form with a ${forcedSize}-byte address (${prefix})`;
    throw new FileError(`${reason} on the ${state.variant.id}`, operand.place);
  }
  if (forms.length === 1 || operand.values.length === 0) return forms[0]!;
  const needed = sizeOf(evaluate(operand.values[0]!));
  const sizes = forms.map(addressSize);
  const size = Math.min(Math.max(...sizes), ...sizes.filter((own) => own >= needed));
  return forms[sizes.indexOf(size)]!;
}

function whyNoForm(mnemonic: string, shape: string, { variant, variants }: AssemblerState): string {
  const shapes = new Set(
    instructionSetOf(variant)
      .get(mnemonic)!
      .map((form) => form.shape),
  );
  if (shapes.size === 1 && shapes.has('')) return `${mnemonic} takes no operand`;
  // What another chip does with an undocumented opcode is no help to someone who made a slip.
  const others = variants.filter((other) =>
    formsFor(other, mnemonic, shape).some(({ info }) => info.standing === 'documented'),
  );
  if (others.length > 0) return notOn(example(mnemonic, shape === '' ? 'A' : shape), variant, others);
  if (shape === '') return `${mnemonic} needs an operand`;
  const choices = [...shapes].filter(Boolean).sort().map(operandExample).join('  ');
  return `there is no ${quoted(example(mnemonic, shape))}; on the ${variant.id}, ${mnemonic} takes: ${choices}`;
}

function notOn(instruction: string, variant: Variant, others: readonly Variant[]): string {
  const list = new Intl.ListFormat('en-GB').format(others.map(({ id }) => id));
  return `${instruction} is not on the ${variant.id}; it is on the ${list}`;
}

function example(mnemonic: string, shape: string): string {
  return `${mnemonic} ${operandExample(shape)}`.trim();
}

function operandExample(shape: string): string {
  return shape.replaceAll('#{}', '#value').replaceAll('{}', 'address');
}
