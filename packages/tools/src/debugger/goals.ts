import { programAddress } from './progress.js';
import type { Goal } from './runner.js';
import type { Target } from './target.js';

/** Only a breakpoint or the program's end will do. */
export const never: Goal = { isReached: () => false };

export function afterSteps(count: number, byCycle: boolean): Goal {
  return { byCycle, isReached: () => --count <= 0 };
}

/** The next instruction of this routine, past any call, interrupt, block move or wait. */
export function over({ cpu, progress }: Target): Goal {
  const { depth } = progress.calls;
  let hasRun = cpu.status !== 'running';
  let atOwnLevel = true;
  return {
    isReached() {
      const { flow, address, calls } = progress;
      const moreToMove = flow === 'repeat' && address === programAddress(cpu);
      if (atOwnLevel && flow !== 'entry' && !moreToMove) hasRun = true;
      atOwnLevel = calls.depth <= depth;
      return hasRun && atOwnLevel && cpu.status === 'running';
    },
  };
}

/** Just after the return from this routine. */
export function out({ cpu, progress }: Target): Goal {
  const { depth } = progress.calls;
  if (depth > 0) return { isReached: () => progress.calls.depth < depth };
  // No call was seen to lead here, so the return is known by its taking something from the stack that is there now.
  const { s } = cpu;
  let wasOutermost = true;
  return {
    isReached() {
      const hasReturned = wasOutermost && progress.flow === 'return' && cpu.s !== s;
      wasOutermost = progress.calls.depth === 0;
      return hasReturned;
    },
  };
}

export function at({ cpu }: Target, address: number): Goal {
  return {
    isReached: () => programAddress(cpu) === address && cpu.status === 'running' && !cpu.interruptPending,
  };
}
