import { Signal } from '@cpu65/core';
import {
  address,
  assign,
  choose,
  dropNmi,
  dummyRead,
  either,
  equals,
  nextByte,
  nmiIsAsserted,
  not,
  polling,
  stackOf,
  takeNmi,
  Vector,
  vectorCycles,
  when,
  writeCycle,
  type CycleRules,
} from '@cpu65/core/definition';
import { nmosDecimal } from './operations.js';

const NMI_VECTOR = Vector.nmi.emulation;

const lateNmiIsLost = {
  reason: 'an NMI is already being served, or the line is no longer held',
  test: either(equals(address, NMI_VECTOR), not(nmiIsAsserted)),
};

/** The NMOS chip reads or writes on every cycle, at whatever half-made address its registers hold. */
export const nmosRules: CycleRules = {
  addressBits: 16,
  decimal: nmosDecimal,
  pollDelay: 1,
  branchPollsEarly: true,
  interruptsClearDecimal: false,
  rdyStallsWrites: false,
  locks: { read: false, write: false },

  spare: dummyRead,
  impliedCycle: (context) => dummyRead('execute', nextByte(context)),
  directIndexAddress: ({ unindexed }) => unindexed,
  beforePullAddress: (context) => stackOf(context).at(0),
  afterReturnAddress: ({ pulled }) => pulled,
  decimalCycles: () => [],

  // A read at the right address is the real one. A write cannot be taken back, so it always waits.
  indexCarry({ crossesPage, uncarried }, { kind }) {
    const cycle = dummyRead('carry index', uncarried);
    return kind === 'read' ? when(crossesPage, cycle) : cycle;
  },

  modifyCycle: (at, oldValue) => writeCycle('old value', at, oldValue, Signal.Data | Signal.Dummy),

  // The third cycle never polls, so a branch within its page delays an interrupt by one instruction.
  takenBranch: ({ crossesPage, uncarried }, context) => [
    polling(false, dummyRead('add offset', nextByte(context))),
    when(crossesPage, dummyRead('carry offset', uncarried)),
  ],

  // The vector is chosen late, so an NMI takes over a BRK or IRQ that has already begun; a reset swallows it.
  // With no poll here, a handler's first instruction always runs.
  readVector: (vector) => [
    assign(address, choose(takeNmi, vector === Vector.reset.emulation ? vector : NMI_VECTOR, vector)),
    vectorCycles(address, false),
    when(lateNmiIsLost, dropNmi),
  ],
};
