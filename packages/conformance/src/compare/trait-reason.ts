import { addressLinesOf, busAddress, hasNarrowBus, Signal } from '@cpu65/core';
import type { Pair, Reason } from './pair.js';
import { isSpare, type StepCycle } from './step.js';
import { addressText } from './wording.js';

/** Finds a cycle that differs because one chip has a device of its own there, or too few address lines for it. */
export function traitReason({ sides }: Pair, only?: readonly [number, number]): Reason | undefined {
  for (const side of [0, 1] as const) {
    const [{ variant, name, step }, other] = [sides[side], sides[1 - side]!];
    const isOnChip = ({ address }: StepCycle): boolean =>
      address < (variant.onChip?.size ?? 0) && variant.onChip !== other.variant.onChip;
    const cycles = only ? step.cycles.slice(only[side], only[side] + 1) : step.cycles;
    const inside = cycles.find((cycle) => isOnChip(cycle) && (cycle.kind === 'write' || !isSpare(cycle)));
    if (inside) return { cause: 'on-chip', text: `${addressText(inside.address)} is inside ${name}` };

    if (!hasNarrowBus(variant)) continue;
    const isCut = ({ address }: StepCycle, index: number): boolean => {
      const whole = other.step.cycles[only?.[1 - side] ?? index]?.address ?? address;
      return whole !== address && busAddress(variant, whole) === address;
    };
    // A fetch or a spare cycle finds the program's own bytes, which are loaded through the same lines.
    if (cycles.some((cycle, index) => (only || isDataAccess(cycle)) && isCut(cycle, index)))
      return {
        cause: 'address-lines',
        text: `there are ${addressLinesOf(variant)} address lines on ${name}`,
      };
  }
  return undefined;
}

function isDataAccess(cycle: StepCycle): boolean {
  return !isSpare(cycle) && !(cycle.signals & Signal.Program);
}
