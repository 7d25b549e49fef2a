import { rockwell65C02, synertek65C02, wdc65C02 } from '@cpu65/cmos65c02/definition';
import type { Variant } from '@cpu65/core';
import { mos6502, ricoh2A03 } from '@cpu65/nmos6502/definition';
import { wdc65816 } from '@cpu65/w65816/definition';

/** The CPUs on offer, in the order in which the page shows them. */
export const variants: readonly Variant[] = [
  mos6502,
  ricoh2A03,
  wdc65C02,
  rockwell65C02,
  synertek65C02,
  wdc65816,
];

export const defaultCpus: readonly Variant[] = [mos6502, wdc65C02, wdc65816];

/** By id or alias, in either letter case. */
export function variantNamed(name: string): Variant | undefined {
  return variants.find(({ id, aliases }) => [id, ...aliases].includes(name.toLowerCase()));
}
