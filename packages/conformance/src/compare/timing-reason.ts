import { alike } from './likeness.js';
import {
  acrossPage,
  withinPage,
  withoutDecimal,
  type Cause,
  type Experiment,
  type Pair,
  type Reason,
} from './pair.js';
import { traitReason } from './trait-reason.js';
import { cyclesText, meaningText } from './wording.js';

/** Conditions that may change a cycle count, each with the experiment that takes it away. */
const conditions: readonly { cause: Cause; name: string; removal: Experiment }[] = [
  { cause: 'decimal', name: 'decimal mode', removal: withoutDecimal },
  { cause: 'page-crossing', name: 'crossing a page', removal: withinPage },
  { cause: 'page-crossing', name: 'staying within a page', removal: acrossPage },
];

/** Says why one side took longer. */
export function timingReason(pair: Pair): Reason {
  const trait = pair.mismatch ? undefined : traitReason(pair);
  for (const { cause, name, removal } of trait ? [] : conditions) {
    const without = pair.curedBy(removal, alike.timing);
    if (!without) continue;
    const costs = pair.steps.map(({ cycles }) => cycles.length - without[0].cycles.length);
    const effects = pair.sides.flatMap((side, index) => {
      const cost = costs[index]!;
      return cost === 0 ? [] : [`${cost > 0 ? 'costs' : 'saves'} ${side.name} ${cyclesText(Math.abs(cost))}`];
    });
    // If both counts moved, the experiment changed more than the one thing.
    if (effects.length === 1) return { cause, text: `${name} ${effects[0]}` };
  }
  const [info] = pair.infos;
  const subject = info && !pair.mismatch ? meaningText(info) : pair.subject;
  const text = `${subject} takes ${pair.contrast(({ cycles }) => cyclesText(cycles.length))}`;
  return trait ? { cause: trait.cause, text: `${trait.text}, so ${text}` } : { cause: 'other', text };
}
