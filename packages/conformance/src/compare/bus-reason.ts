import { Signal } from '@cpu65/core';
import { alike, sameCycle } from './likeness.js';
import type { Pair, Reason } from './pair.js';
import { wrapReason } from './results-reason.js';
import { isSpare, type StepCycle, type Step } from './step.js';
import { timingReason } from './timing-reason.js';
import { traitReason } from './trait-reason.js';
import { addressText, byteText } from './wording.js';

/** The place of one cycle in each side's list. */
type Places = readonly [number, number];

/** Says how the bus activity differs: one reason for each cause, in the order of the cycles. */
export function busReasons(pair: Pair): Reason[] {
  const [one, other] = pair.steps;
  const longer = one.cycles.length > other.cycles.length ? 0 : 1;
  const extra = pair.mismatch ? undefined : extraCycle(pair.steps[longer], pair.steps[1 - longer]!);
  const reasons: Reason[] = [];

  for (let index = 0; index < pair.steps[longer].cycles.length; index++) {
    const behind = extra !== undefined && index > extra ? index - 1 : index;
    const places: Places = longer === 0 ? [index, behind] : [behind, index];
    if (index !== extra && sameCycle(one.cycles[places[0]], other.cycles[places[1]])) continue;
    const reason = index === extra ? extraReason(pair, longer, index) : cycleReason(pair, places);
    if (!reasons.some(({ cause }) => cause === reason.cause)) reasons.push(reason);
    // After a wrong address or a change of order, the remaining cycles differ only as a result.
    if (reason.cause === 'wrap' || reason.cause === 'other') break;
  }
  return reasons;
}

/** If `longer` has one cycle more: the spare cycle without which the two line up best. */
function extraCycle(longer: Step, shorter: Step): number | undefined {
  if (longer.cycles.length !== shorter.cycles.length + 1) return undefined;
  const fit = (without: number): number =>
    longer.cycles.toSpliced(without, 1).reduce((score, cycle, index) => {
      const counterpart = shorter.cycles[index]!;
      return isSpare(cycle) === isSpare(counterpart)
        ? score + 1 + Number(sameCycle(cycle, counterpart))
        : score;
    }, 0);
  const spare = longer.cycles.flatMap((cycle, index) => (isSpare(cycle) ? [index] : []));
  return spare.sort((one, other) => fit(other) - fit(one))[0];
}

function extraReason(pair: Pair, side: 0 | 1, index: number): Reason {
  const { name, step } = pair.sides[side];
  const { cause } = timingReason(pair);
  const source = cause === 'decimal' ? 'decimal mode adds a cycle' : 'there is an extra cycle';
  const text = `${source} on ${name}: cycle ${index + 1} ${action(step, index)}`;
  return { cause: cause === 'other' ? 'spare-cycle' : cause, text };
}

function cycleReason(pair: Pair, places: Places): Reason {
  const cycles = pair.steps.map((step, side) => step.cycles[places[side]!]);
  const actions = pair.contrast((step, side) => action(step, places[side]!));
  const text = `cycle ${places[0] + 1} ${actions}`;
  if (pair.mismatch) return { cause: 'other', text };
  // What a chip has read from inside itself may show in any later cycle.
  const anywhere = traitReason(pair);
  const trait = traitReason(pair, places) ?? (anywhere?.cause === 'on-chip' ? anywhere : undefined);
  if (trait) return { cause: trait.cause, text: `${trait.text}, so ${text}` };
  if (cycles.every((cycle) => cycle && isSpare(cycle))) {
    return cycles.some((cycle) => isModifyCycle(cycle!))
      ? { cause: 'read-modify-write', text: `the middle cycle of a read-modify-write ${actions}` }
      : { cause: 'spare-cycle', text: `the spare read in ${text}` };
  }
  const wrap = wrapReason(pair);
  if (wrap) return { cause: 'wrap', text: wrap };
  return pair.isDueToDecimal(alike.bus)
    ? { cause: 'decimal', text: `in decimal mode, ${text}` }
    : { cause: 'other', text };
}

function isModifyCycle({ kind, signals }: StepCycle): boolean {
  return kind === 'write' || (signals & Signal.Lock) !== 0;
}

/** What one cycle does, as a verb phrase. */
function action({ cycles }: Step, index: number): string {
  const cycle = cycles[index];
  if (!cycle) return 'does not happen';
  const place = addressText(cycle.address);
  if (cycle.kind === 'idle') return `idles at ${place}`;
  if (cycle.kind === 'write')
    return `writes ${isSpare(cycle) ? 'the old value back' : byteText(cycle.value!)} to ${place}`;
  if (!isSpare(cycle)) return `reads ${place}`;
  const repeated = cycles.slice(0, index).some(({ address }) => address === cycle.address);
  return repeated ? `reads ${place} again` : `discards a byte from ${place}`;
}
