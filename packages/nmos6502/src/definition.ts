/**
 * Each variant as data: for the tools and the reference, and to derive a variant of your own from.
 *
 * @module
 */
import { toVariant, type DefinedVariant } from '@cpu65/core/definition';
import * as chips from './chips.js';
import { Mos6502, Ricoh2A03 } from './index.js';

/** The MOS 6502, with every undocumented opcode. */
export const mos6502: DefinedVariant = toVariant(chips.mos6502, (bus, options) => new Mos6502(bus, options));

/** The NES's CPU: a 6502 whose D flag has no effect on arithmetic. */
export const ricoh2A03: DefinedVariant = toVariant(
  chips.ricoh2A03,
  (bus, options) => new Ricoh2A03(bus, options),
);
