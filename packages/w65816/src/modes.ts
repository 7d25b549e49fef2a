import {
  acrossBanks,
  address,
  assign,
  bracketed,
  byteName,
  byteOf,
  choose,
  D,
  differs,
  directIndex,
  eachByte,
  fetchInto,
  idleCycle,
  indexed,
  indirect,
  keepByte,
  lastByte,
  pointer,
  pointerAddress,
  readCycle,
  S,
  syntax,
  when,
  withinBank,
  withinPage,
  Y,
  type AddressingMode,
  type Location,
  type Steps,
  type Value,
  type Wrap,
} from '@cpu65/core/definition';

const directPageIsUnaligned = { reason: 'the low byte of D is not 0', test: differs(byteOf(D, 0), 0) };

/** Emulation mode wraps as zero page did, but only while the direct page is a whole page. */
const withinAlignedPage: Wrap = (base, offset) =>
  offset === 0
    ? base
    : choose(directPageIsUnaligned.test, withinBank(base, offset), withinPage(base, offset));

/** One byte added to D, in bank 0. */
export const direct: AddressingMode = {
  ...syntax('direct', '{0}', 'direct', 1),
  locate(access) {
    const { emulation } = access.widths;
    const pageWrap = emulation ? withinAlignedPage : withinBank;
    const location: Location = {
      steps: [
        fetchInto(access, address, 'direct offset', 1),
        when(directPageIsUnaligned, idleCycle('add D', lastByte(access))),
        assign(address, withinBank(D, address)),
      ],
      wrap: withinBank,
      pointerWrap: pageWrap,
      previous: lastByte(access),
      // In emulation mode an indexed pointer's high byte comes from the same page, whatever D is.
      indexedBy: (index) => ({
        ...directIndex(access, location, index, pageWrap),
        pointerWrap: emulation ? withinPage : withinBank,
      }),
    };
    return location;
  },
};

/** The location of data whose 24-bit address `steps` leave in the latch. Indexing it takes no cycle. */
function inAnyBank(steps: Steps, previous: Value): Location {
  const wrap = acrossBanks;
  return {
    steps,
    wrap,
    previous,
    indexedBy: (index) => ({ steps: [steps, assign(address, wrap(address, index))], wrap, previous, index }),
  };
}

/** Three bytes of address. */
export const long: AddressingMode = {
  ...syntax('long', '{0}', 'long', 3),
  locate: (access) => inAnyBank(fetchInto(access, address, 'address', 3), lastByte(access)),
};

/** `base` holds a 24-bit pointer. The mode is new with this chip, so the pointer never wraps in its page. */
export function indirectLong(base: AddressingMode): AddressingMode {
  const at = (n: number): Value => pointerAddress(withinBank, n);
  const readPointer = eachByte(3, (n) => [readCycle(byteName('address', n, 3), at(n)), keepByte(address, n)]);
  return {
    ...bracketed(base, '[', ']'),
    locate: (access) => inAnyBank([base.locate(access).steps, assign(pointer, address), readPointer], at(2)),
  };
}

/** One byte added to S, in bank 0, even in emulation mode. */
export const stackRelative: AddressingMode = {
  ...syntax('stack,S', '{0},S', 'stack', 1),
  locate: (access) => ({
    steps: [
      fetchInto(access, address, 'stack offset', 1),
      idleCycle('add S', lastByte(access)),
      assign(address, withinBank(S, address)),
    ],
    wrap: withinBank,
    previous: lastByte(access),
  }),
};

/** A pointer on the stack, plus Y. Unlike the other indexed modes, it always takes a cycle to add. */
export const stackIndirectY: AddressingMode = {
  ...indexed(indirect(stackRelative), Y),
  locate(access) {
    const { steps, wrap, previous } = indirect(stackRelative).locate(access);
    return {
      steps: [steps, idleCycle('add index', previous), assign(address, wrap(address, Y))],
      wrap,
      previous,
    };
  },
};

/** A signed 16-bit distance from the next instruction. */
export const relativeLong = syntax('relative long', '{0}', 'relative', 2);
