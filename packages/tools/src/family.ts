import { rockwell65C02, synertek65C02, wdc65C02 } from '@cpu65/cmos65c02/definition';
import type { Variant } from '@cpu65/core';
import { mos6502, ricoh2A03 } from '@cpu65/nmos6502/definition';
import { wdc65816 } from '@cpu65/w65816/definition';

/** The six variants that are built in. The tools know these unless they are given others. */
export const family: readonly Variant[] = [
  mos6502,
  ricoh2A03,
  wdc65C02,
  rockwell65C02,
  synertek65C02,
  wdc65816,
];
