import { hex, Signal } from '@cpu65/core';
import { flatten, type Cycle, type Steps, type Value } from '@cpu65/core/definition';
import type { BusRow, Conditions } from './opcode-types.js';

const SIGNAL_NAMES = Object.keys(Signal) as (keyof typeof Signal)[];

const OPCODE_FETCH: BusRow = {
  direction: 'read',
  address: 'PC',
  purpose: 'opcode',
  signals: ['Sync', 'Program', 'Data'],
  when: [],
};

/** The cycles of an instruction, whose steps leave out the opcode fetch. */
export function instructionRows(steps: Steps): BusRow[] {
  return [OPCODE_FETCH, ...sequenceRows(steps, 1)];
}

/** The cycles among some steps, of which the first finds PC `fetched` bytes on. */
export function sequenceRows(steps: Steps, fetched = 0): BusRow[] {
  return cyclesIn(steps, []).map(({ cycle, when }) => {
    const address = addressText(cycle.address, fetched);
    if (movesPc(cycle)) fetched++;
    const signals = SIGNAL_NAMES.filter((name) => cycle.signals & Signal[name]);
    return { direction: cycle.direction, address, purpose: cycle.purpose, signals, when };
  });
}

function cyclesIn(steps: Steps, when: Conditions): { cycle: Cycle; when: Conditions }[] {
  return flatten(steps).flatMap((step) => {
    if (step.kind === 'when') return cyclesIn(step.steps, [...when, step.condition.reason]);
    return step.kind === 'cycle' ? [{ cycle: step, when }] : [];
  });
}

function movesPc({ address, signals }: Cycle): boolean {
  const atPc = typeof address !== 'number' && address.kind === 'labelled' && address.label === 'PC';
  return atPc && (signals & (Signal.Program | Signal.Dummy)) === Signal.Program;
}

/** A definition's `PC` moves on with each fetch. The reference counts from the opcode. */
function addressText(address: Value, fetched: number): string {
  if (typeof address === 'number') return `$${hex(address, 4)}`;
  if (address.kind === 'register' || address.kind === 'own') return address.name.toUpperCase();
  if (address.kind === 'latch') return address.name;
  if (address.kind !== 'labelled') return 'computed address';
  if (typeof address.value === 'number') return addressText(address.value, fetched);
  return address.label.replace(/\bPC([-+]\d+)?/g, (_, offset = '0') => {
    const distance = fetched + Number(offset);
    return distance === 0 ? 'PC' : `PC${distance < 0 ? '' : '+'}${distance}`;
  });
}
