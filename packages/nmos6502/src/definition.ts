/**
 * Each variant as data: for the tools and the reference, and to derive a variant of your own from.
 *
 * @module
 */
import { toVariant, type DefinedVariant } from '@cpu65/core/definition';
import * as chips from './chips.js';
import { Mos6502, Ricoh2A03 } from './index.js';
import { derivation as narrow, Mos6507 } from './mos6507.js';
import { derivation as withPort, Mos6510 } from './mos6510.js';

/** The MOS 6502, with every undocumented opcode. */
export const mos6502: DefinedVariant = toVariant(chips.mos6502, (bus, options) => new Mos6502(bus, options));

/** The NES's CPU: a 6502 whose D flag has no effect on arithmetic. */
export const ricoh2A03: DefinedVariant = toVariant(
  chips.ricoh2A03,
  (bus, options) => new Ricoh2A03(bus, options),
);

/** The Commodore 64's CPU: a 6502 with an I/O port at `$00` and `$01`. */
export const mos6510: DefinedVariant<Mos6510> = toVariant(
  { ...chips.mos6502, ...withPort, aliases: [], name: 'MOS 6510' },
  (bus, options) => new Mos6510(bus, options),
);

const { addressBits, ...withoutPins } = narrow;

/** The Atari 2600's CPU: a 6502 with 13 address lines, and no IRQ or NMI. */
export const mos6507: DefinedVariant = toVariant(
  {
    ...chips.mos6502,
    ...withoutPins,
    aliases: [],
    name: 'MOS 6507',
    rules: { ...chips.mos6502.rules, addressBits },
  },
  (bus, options) => new Mos6507(bus, options),
);
