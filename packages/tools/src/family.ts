import { rockwell65C02, synertek65C02, wdc65C02 } from '@cpu65/cmos65c02/definition';
import { Cpu65Error, type Variant } from '@cpu65/core';
import { mos6502, ricoh2A03 } from '@cpu65/nmos6502/definition';
import { wdc65816 } from '@cpu65/w65816/definition';
import { findByName, unknownName } from './named.js';

/** The six variants that are built in. The tools know these unless they are given others. */
export const family: readonly Variant[] = [
  mos6502,
  ricoh2A03,
  wdc65C02,
  rockwell65C02,
  synertek65C02,
  wdc65816,
];

/** `variant` itself, or the one of `variants` that has it as its id or alias. */
export function resolveVariant(variant: Variant | string, variants: readonly Variant[] = family): Variant {
  if (typeof variant !== 'string') {
    // Callers in JavaScript tend to pass the CPU's class.
    if (Array.isArray((variant as Partial<Variant> | undefined)?.opcodes)) return variant;
    throw new Cpu65Error(
      `name the CPU by an id such as "65816", or by a Variant from a package's /definition`,
    );
  }
  const found = findByName(variants, variant);
  if (!found) throw new Cpu65Error(unknownName('CPU', variant, variants));
  return found;
}
