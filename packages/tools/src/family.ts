import { Cpu65Error, type Variant } from '@cpu65/core';
import { findByName, unknownName } from './named.js';

/** The variants that the tools know unless they are given others. */
export const family: readonly Variant[] = [];

/** `variant` itself, or the one of `variants` that has it as its id or alias. */
export function resolveVariant(variant: Variant | string, variants: readonly Variant[] = family): Variant {
  if (typeof variant !== 'string') return variant;
  const found = findByName(variants, variant);
  if (!found) throw new Cpu65Error(unknownName('CPU', variant, variants));
  return found;
}
