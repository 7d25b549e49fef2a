import {
  hardwareInterrupt,
  heldInReset,
  perform,
  resetSequence,
  stopped,
  Vector,
  waiting,
  type Sequences,
  type SequenceSteps,
  type VectorAddress,
} from '@cpu65/core/definition';
import { initializeRegisters } from './operations.js';

export const copVector: VectorAddress = { emulation: 0xfff4, native: 0xffe4 };
const abortVector: VectorAddress = { emulation: 0xfff8, native: 0xffe8 };

/** RESET forces emulation mode at once, so its cycles are the same from every mode. */
function underReset(steps: SequenceSteps): SequenceSteps {
  return ({ rules }) => [
    perform(initializeRegisters),
    steps({ rules, widths: { m: 8, x: 8, emulation: true } }),
  ];
}

export const sequences: Sequences = {
  irq: hardwareInterrupt(Vector.irq),
  nmi: hardwareInterrupt(Vector.nmi, true),
  abort: hardwareInterrupt(abortVector),
  reset: underReset(resetSequence),
  held: underReset(heldInReset),
  waiting,
  stopped,
};
