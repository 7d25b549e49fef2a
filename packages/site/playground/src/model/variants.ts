import { wdc65C02 } from '@cpu65/cmos65c02/definition';
import type { Variant } from '@cpu65/core';
import { mos6502 } from '@cpu65/nmos6502/definition';
import { family } from '@cpu65/tools';
import { wdc65816 } from '@cpu65/w65816/definition';

export const defaultCpus: readonly Variant[] = [mos6502, wdc65C02, wdc65816];

/** By id or alias, in either letter case. */
export function variantNamed(name: string): Variant | undefined {
  return family.find(({ id, aliases }) => [id, ...aliases].includes(name.toLowerCase()));
}
