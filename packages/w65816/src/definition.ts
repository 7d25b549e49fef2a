/**
 * Each variant as data: for the tools and the reference, and to derive a variant of your own from.
 *
 * @module
 */
import { toVariant, type DefinedVariant } from '@cpu65/core/definition';
import * as chips from './chips.js';
import { Wdc65802, Wdc65816 } from './index.js';

/** The WDC 65816, the CPU of the SNES and the Apple IIgs. */
export const wdc65816: DefinedVariant = toVariant(
  chips.wdc65816,
  (bus, options) => new Wdc65816(bus, options),
);

/** The WDC 65802: the 65816's registers and instructions on a 16-bit bus. */
export const wdc65802: DefinedVariant = toVariant(
  chips.wdc65802,
  (bus, options) => new Wdc65802(bus, options),
);
