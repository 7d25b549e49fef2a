import { Signal } from '@cpu65/core';
import {
  idleCycle,
  lastByte,
  locked,
  nextByte,
  vectorCycles,
  when,
  writeCycle,
  type CycleRules,
} from '@cpu65/core/definition';
import { TRB, TSB } from '@cpu65/core/operations';
import { w65816Decimal } from './operations.js';

/** The 65816 marks a spare cycle as internal, with VDA and VPA both off, though it still puts out an address. */
export const w65816Rules: CycleRules = {
  addressBits: 24,
  registerModel: '65816',
  decimal: w65816Decimal,
  pollDelay: 0,
  branchPollsEarly: false,
  interruptsClearDecimal: true,
  rdyStallsWrites: true,
  locks: { read: true, write: true },

  spare: idleCycle,
  directIndexAddress: ({ previous }) => previous,
  beforePullAddress: nextByte,
  afterReturnAddress: ({ previous }) => previous,
  decimalCycles: () => [],
  readVector: (vector) => vectorCycles(vector),

  // Recordings show VPA in this cycle when an interrupt is about to be entered.
  impliedCycle: (context) => ({
    ...idleCycle('execute', nextByte(context)),
    signalsIfInterrupted: Signal.Program | Signal.Dummy,
  }),

  indexCarry({ crossesPage, uncarried }, { kind, widths }) {
    const cycle = idleCycle('carry index', uncarried);
    return kind === 'read' && widths.x === 8 ? when(crossesPage, cycle) : cycle;
  },

  // Emulation mode mimics the NMOS chip's first write, but only for the instructions that chip had.
  modifyCycle(address, oldValue, { widths, operation }) {
    const writes = widths.emulation && operation !== TSB && operation !== TRB;
    return locked(
      writes ? writeCycle('old value', address, oldValue, Signal.Dummy) : idleCycle('modify', address),
    );
  },

  takenBranch({ crossesPage }, context) {
    const carry = when(crossesPage, idleCycle('carry offset', lastByte(context)));
    return [idleCycle('add offset', lastByte(context)), context.widths.emulation ? carry : []];
  },
};
