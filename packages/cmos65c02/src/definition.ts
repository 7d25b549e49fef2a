/**
 * Each variant as data: for the tools and the reference, and to derive a variant of your own from.
 *
 * @module
 */
import { toVariant, type DefinedVariant } from '@cpu65/core/definition';
import * as chips from './chips.js';
import { Rockwell65C02, Synertek65C02, Wdc65C02 } from './index.js';

/** The WDC 65C02: the bit instructions, WAI and STP. */
export const wdc65C02: DefinedVariant = toVariant(
  chips.wdc65C02,
  (bus, options) => new Wdc65C02(bus, options),
);

/** The Rockwell R65C02: the bit instructions, but no WAI or STP. */
export const rockwell65C02: DefinedVariant = toVariant(
  chips.rockwell65C02,
  (bus, options) => new Rockwell65C02(bus, options),
);

/** The Synertek 65C02, or 65SC02: no bit instructions, WAI or STP. */
export const synertek65C02: DefinedVariant = toVariant(
  chips.synertek65C02,
  (bus, options) => new Synertek65C02(bus, options),
);
