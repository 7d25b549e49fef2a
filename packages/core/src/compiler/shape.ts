// Refuses steps that the two engines could not run alike.
import type { Step } from '../definition/steps.js';
import type { Value } from '../definition/values.js';
import { MAX_CYCLES } from '../engine/positions.js';

function usesByteRead(value: Value | boolean | undefined): boolean {
  if (typeof value !== 'object') return false;
  // Whatever its kind, a value's parts are its fields, or a list in one of them.
  return value.kind === 'byteRead' || Object.values(value).flat().some(usesByteRead);
}

/** The byte lasts only from a read to the next cycle. Returns whether one is at hand after the steps, on every path. */
function checkByteReads(steps: readonly Step[], isAtHand: boolean): boolean {
  for (const step of steps) {
    if (step.kind === 'cycle') {
      if ([step.address, step.value, step.polls].some(usesByteRead))
        throw new Error(`its "${step.purpose}" cycle uses byteRead; keep the byte in a latch first`);
      isAtHand = step.direction === 'read';
      continue;
    }
    const value =
      step.kind === 'when' ? step.condition.test : step.kind === 'assign' ? step.value : step.call;
    if (!isAtHand && usesByteRead(value))
      throw new Error('it uses byteRead where the cycle before may not be a read');
    if (step.kind === 'when') isAtHand = checkByteReads(step.steps, isAtHand) && isAtHand;
  }
  return isAtHand;
}

/** @param cycles - Counting optional ones, and an opcode's fetch. */
export function checkShape(steps: readonly Step[], cycles: number, isOpcode: boolean): void {
  if (cycles > MAX_CYCLES) throw new Error(`it has ${cycles} cycles, and the most is ${MAX_CYCLES}`);
  if (isOpcode && steps.length > 0 && steps[0]!.kind !== 'cycle') {
    throw new Error('its first step after the opcode fetch must be a cycle that always runs');
  }
  checkByteReads(steps, false);
}
