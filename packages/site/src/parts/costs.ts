import type { OpcodeReference } from '@cpu65/tools/reference';

/** Bytes or cycles that an opcode takes beyond its base figure. */
export interface Cost {
  readonly amount: number;
  /** Completes "+1 if …". */
  readonly when: string;
}

const CROSSING = 'indexing crosses a page';

const SHORT_FORMS: readonly (readonly [RegExp, string])[] = [
  [/^the branch is taken and the branch crosses a page/, 'taken across a page'],
  [/^the branch is taken/, 'taken'],
  [/(indexing|the branch) crosses a page/, 'page crossed'],
  [/decimal mode is on/, 'decimal mode'],
  [/the low byte of D/, 'low byte of D'],
  [/\b([MXE]) = /g, '$1='],
];

export function costsOf({ extras }: OpcodeReference, unit: 'bytes' | 'cycles'): Cost[] {
  const costs = extras
    .filter((extra) => extra[unit] !== 0)
    .map((extra) => ({ amount: extra[unit], when: extra.when.join(' and ') }));
  // So that its extras add up, the data counts the cycle of a page crossing once with X = 0 and again with X = 1.
  const wide = costs.find(({ when }) => when === 'X = 0');
  const crossing = wide && costs.find(({ when }) => when === `${CROSSING} and X = 1`);
  const merged = (cost: Cost): Cost => {
    if (cost === crossing) return { ...cost, when: `${CROSSING} or X = 0` };
    return cost === wide && crossing ? { ...cost, amount: cost.amount - crossing.amount } : cost;
  };
  return costs
    .map(merged)
    .filter(({ amount }) => amount !== 0)
    .map(({ amount, when }) => ({ amount, when: shortForm(when) }));
}

function shortForm(condition: string): string {
  return SHORT_FORMS.reduce((text, [long, short]) => text.replace(long, short), condition);
}

export function signed(amount: number): string {
  return `${amount > 0 ? '+' : ''}${amount}`;
}
