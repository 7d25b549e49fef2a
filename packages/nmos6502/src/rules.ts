import {
  address,
  assign,
  call,
  dummyRead,
  nextByte,
  perform,
  polling,
  stackOf,
} from '@cpu65/core/definition';
import { vectorCycles, when, writeCycle, type CycleRules } from '@cpu65/core/definition';
import { Signal } from '@cpu65/core';
import { chooseVector, nmosDecimal, settleLateNmi } from './operations.js';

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

  // With no poll here, a handler's first instruction always runs.
  readVector: (vector) => [
    assign(address, call(chooseVector, vector)),
    vectorCycles(address, false),
    perform(settleLateNmi, address),
  ],
};
