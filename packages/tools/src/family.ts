import { rockwell65C02, synertek65C02, wdc65C02 } from '@cpu65/cmos65c02/definition';
import type { Variant } from '@cpu65/core';
import { mos6502, mos6507, mos6510, ricoh2A03 } from '@cpu65/nmos6502/definition';
import { wdc65802, wdc65816 } from '@cpu65/w65816/definition';

/** The six main variants, which whatever covers all the variants defaults to. */
export const family: readonly Variant[] = [
  mos6502,
  ricoh2A03,
  wdc65C02,
  rockwell65C02,
  synertek65C02,
  wdc65816,
];

/** Every variant that is built in: the `family`, then the 6510, 6507 and 65802. */
export const builtInVariants: readonly Variant[] = [...family, mos6510, mos6507, wdc65802];
