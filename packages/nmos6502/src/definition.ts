/**
 * Each variant as data: for the tools and the reference, and to derive a variant of your own from.
 *
 * @module
 */
import { toVariant, type DefinedVariant } from '@cpu65/core/definition';
import * as chips from './chips.js';
import { Mos6502, Mos6507, Mos6510, Ricoh2A03 } from './index.js';

/** The MOS 6502, with every undocumented opcode. */
export const mos6502: DefinedVariant = toVariant(chips.mos6502, (bus, options) => new Mos6502(bus, options));

/** The NES's CPU: a 6502 whose D flag has no effect on arithmetic. */
export const ricoh2A03: DefinedVariant = toVariant(
  chips.ricoh2A03,
  (bus, options) => new Ricoh2A03(bus, options),
);

/** The Commodore 64's CPU: a 6502 with an I/O port at `$00` and `$01`. */
export const mos6510: DefinedVariant<Mos6510> = toVariant(
  chips.mos6510,
  (bus, options) => new Mos6510(bus, options),
);

/** The Atari 2600's CPU: a 6502 with 13 address lines, and no IRQ or NMI. */
export const mos6507: DefinedVariant = toVariant(chips.mos6507, (bus, options) => new Mos6507(bus, options));
