import { and, or, plus, type Value } from './values.js';

/** A rule for adding to an address: how far the carry goes. */
export type Wrap = (base: Value, offset: Value) => Value;

const wrap =
  (sum: Wrap): Wrap =>
  (base, offset) =>
    offset === 0 ? base : sum(base, offset);

/** For an address in page 0, which it never leaves. */
export const withinZeroPage: Wrap = wrap((base, offset) => and(plus(base, offset), 0xff));

/** For an address in page 1, which it never leaves. */
export const withinStackPage: Wrap = wrap((base, offset) => or(0x100, withinZeroPage(base, offset)));

/** The carry out of the low byte is lost. */
export const withinPage: Wrap = wrap((base, offset) => or(and(base, 0xffff00), withinZeroPage(base, offset)));

/** For a 16-bit address: `$FFFF` is followed by `$0000`, whichever bank it is used in. */
export const withinBank: Wrap = wrap((base, offset) => and(plus(base, offset), 0xffff));

/** The carry goes on into the bank, and `$FFFFFF` is followed by `$000000`. */
export const acrossBanks: Wrap = wrap((base, offset) => and(plus(base, offset), 0xffffff));
