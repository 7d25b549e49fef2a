import type { Widths } from '@cpu65/core';
import { CODE, Mark, type CodeMap, type Step } from './code-map.js';
import type { KnownState } from './known-state.js';

const INSTRUCTIONS_TO_TRY = 48;

/** The operand of the WDM with which a program on the `flat` or `iigs` machine exits. */
const EXIT_TO_HOST = 0xe0;

/** Whether control never comes to the instruction after this one. */
export function endsPath({ info, operand }: Pick<Step, 'info' | 'operand'>): boolean {
  const { flow, mnemonic } = info;
  if (mnemonic === 'WDM') return operand === EXIT_TO_HOST;
  return flow === 'jump' || flow === 'return' || (flow === 'halt' && mnemonic !== 'WAI');
}

/**
 * Whether the bytes at `address` read as code up to the next jump or return. Data, and code read with the wrong
 * widths, soon come to a BRK, to filler, or to the middle of a known instruction.
 */
export function isPlausible(map: CodeMap, address: number, start: KnownState): boolean {
  const state = start.copy();
  for (let count = 0; count < INSTRUCTIONS_TO_TRY; count++) {
    const step = map.stepAt(address, state.widths);
    if (!step) return false;
    const { index, size, info, target } = step;
    if (map.has(index, Mark.Opcode)) return map.sizeAt(index) === size;
    if (map.hasWithin(index, size, CODE | Mark.Reserved)) return false;
    if (info.flow === 'interrupt' || info.standing !== 'documented') return false;
    if (info.flow === 'branch' && map.image.indexAt(target!) === undefined) return false;
    // Beyond a call the widths are not known here.
    if (endsPath(step) || (info.flow === 'call' && map.variant.widths.length > 1)) break;
    state.follow(step);
    address = step.next;
  }
  return true;
}

/** The widths with which the code at `address` is plausible, if any. Those that `state` has come first. */
export function plausibleWidths(map: CodeMap, address: number, state: KnownState): Widths | undefined {
  const { m, x, emulation } = state.widths;
  const changes = (other: Widths): number => (other.m === m ? 0 : 2) + (other.x === x ? 0 : 3);
  const choices = state.widthsGuessed
    ? map.variant.widths
        .filter((other) => other.emulation === emulation)
        .sort((a, b) => changes(a) - changes(b))
    : [state.widths];
  return choices.find((widths) => isPlausible(map, address, Object.assign(state.copy(), { widths })));
}
