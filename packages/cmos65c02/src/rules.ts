import {
  choose,
  decimalFlag,
  differs,
  dummyRead,
  labelled,
  locked,
  nextByte,
  stackOf,
  vectorCycles,
  when,
  type CycleRules,
} from '@cpu65/core/definition';
import { ASL, LSR, ROL, ROR, type Operation } from '@cpu65/core/operations';
import { cmosDecimal } from './operations.js';

const inDecimalMode = { reason: 'decimal mode is on', test: differs(decimalFlag, 0) };
const shifts: readonly Operation[] = [ASL, LSR, ROL, ROR];

/** Where the spare cycle of decimal ADC and SBC reads when the operand is immediate. */
interface ImmediateDecimalReads {
  readonly ADC: number;
  readonly SBC: number;
}

/** The CMOS chips never put out a half-made address: a spare cycle repeats the address before it. */
export function cmosRules(immediateDecimalReads: ImmediateDecimalReads): CycleRules {
  return {
    addressBits: 16,
    decimal: cmosDecimal,
    pollDelay: 1,
    branchPollsEarly: false,
    interruptsClearDecimal: true,
    rdyStallsWrites: true,
    locks: { read: false, write: true },

    spare: dummyRead,
    impliedCycle: (context) => dummyRead('execute', nextByte(context)),
    directIndexAddress: ({ previous }) => previous,
    beforePullAddress: (context) => stackOf(context).at(0),
    afterReturnAddress: ({ pulled }) => pulled,
    modifyCycle: (address) => locked(dummyRead('modify', address)),
    readVector: (vector) => vectorCycles(vector),

    indexCarry({ crossesPage, uncarried, previous, indirect }, { kind, operation }) {
      const repeat = dummyRead('carry index', previous);
      if (kind === 'read' || shifts.includes(operation)) return when(crossesPage, repeat);
      if (indirect) return repeat;
      // Within the page the target is already known, and is read. Apple II disk code relies on that.
      const address = choose(crossesPage.test, previous, uncarried);
      return dummyRead('carry index', labelled('address, or PC-1 across a page', address));
    },

    decimalCycles(address, { operation }) {
      const fixed = operation.mnemonic === 'ADC' ? immediateDecimalReads.ADC : immediateDecimalReads.SBC;
      return when(inDecimalMode, dummyRead('correct decimal', address ?? fixed));
    },

    takenBranch: ({ crossesPage }, context) => [
      dummyRead('add offset', nextByte(context)),
      when(crossesPage, dummyRead('carry offset', nextByte(context))),
    ],
  };
}
