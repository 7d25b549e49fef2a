import { hex, ownValuesOf } from '@cpu65/core';
import {
  alike,
  commonForm,
  differingRegisters,
  differingWrites,
  transferable,
  unsharedChanges,
} from './likeness.js';
import type { Pair, Reason } from './pair.js';
import { bytesWritten, isSpare, type Step } from './step.js';
import { traitReason } from './trait-reason.js';
import { addressText, byteText } from './wording.js';

/** One thing that the two steps left unlike, as each of them left it. */
export type Outcome = (step: Step) => string;

const FLAGS = [...'NVMXDIZC'].map((letter, place) => ({ letter, bit: 0x80 >> place }));

/** The registers other than P, the memory and the halts that differ. */
export function valueOutcomes(one: Step, other: Step): Outcome[] {
  const registers = differingRegisters([one.after, other.after]).filter((name) => name !== 'p');
  return [
    ...registers.map((name): Outcome => ({ after }) => {
      const value = name === 's' ? after.s : transferable(after)[name];
      const text = name === 'e' ? value : `$${hex(value, value > 0xff || name === 'pc' ? 4 : 2)}`;
      return `${name.toUpperCase()} = ${text}`;
    }),
    ...unsharedChanges(one, other).map((name): Outcome => ({ after }) => {
      const value = ownValuesOf(after)[name];
      return value === undefined ? `no ${name.toUpperCase()}` : `${name.toUpperCase()} = ${byteText(value)}`;
    }),
    ...differingWrites(one, other).map((address): Outcome => (step) => {
      const value = bytesWritten(step).get(address);
      return value === undefined
        ? `${addressText(address)} as it was`
        : `${byteText(value)} at ${addressText(address)}`;
    }),
    ...(one.status === other.status ? [] : [({ status }: Step) => `the CPU ${status}`]),
  ];
}

export function flagOutcomes(one: Step, other: Step): Outcome[] {
  const flags = ({ after }: Step): number => commonForm(after).p;
  const differing = flags(one) ^ flags(other);
  return FLAGS.filter(({ bit }) => differing & bit).map(
    ({ letter, bit }) =>
      (step) =>
        `${letter} ${flags(step) & bit ? 'set' : 'clear'}`,
  );
}

/** Says what was left unlike, and why where that can be found. */
export function resultsReason(pair: Pair, outcomes: readonly Outcome[]): Reason {
  const text = `${pair.subject} leaves ${pair.contrast((step) => outcomes.map((of) => of(step)).join(', '))}`;
  if (pair.mismatch) return { cause: 'other', text };
  const trait = traitReason(pair);
  if (trait) return { cause: trait.cause, text: `${trait.text}, so ${text}` };
  const wrap = wrapReason(pair);
  if (wrap) return { cause: 'wrap', text: `${wrap}, so ${text}` };
  // That BRK clears D on one chip shows only while D is set, but has nothing to do with arithmetic.
  const keepsD = pair.steps.every(({ before, after }) => ((before.p ^ after.p) & 0x08) === 0);
  if (keepsD && pair.isDueToDecimal(alike.results))
    return { cause: 'decimal', text: `in decimal mode, ${text}` };
  return { cause: 'other', text };
}

/** Finds an access that is a page or a bank further on for one side: the other has dropped a carry. */
export function wrapReason(pair: Pair): string | undefined {
  const accesses = pair.steps.map(({ cycles }) => cycles.filter((cycle) => !isSpare(cycle)));
  const timesAt = (side: number, at: number): number =>
    accesses[side]!.filter(({ address }) => address === at).length;
  const [one, other] = accesses.map((own, side) =>
    own.find(({ address }) => timesAt(side, address) > timesAt(1 - side, address)),
  );
  if (!one || !other) return undefined;
  const distance = Math.abs(one.address - other.address);
  if (distance !== 0x100 && distance !== 0xff00 && distance !== 0x10000) return undefined;
  // From $FFFF, staying in the page gives $FF00 and carrying gives $0000.
  const wrapped = (distance === 0xff00 ? Math.max : Math.min)(one.address, other.address);
  const unit = distance === 0x10000 ? 'bank' : 'page';
  return `the address ${pair.contrast((_, index) => {
    const { address } = index === 0 ? one : other;
    return `${address === wrapped ? `wraps within its ${unit}` : 'carries'} to ${addressText(address)}`;
  })}`;
}
