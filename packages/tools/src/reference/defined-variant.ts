import { Cpu65Error, type Variant } from '@cpu65/core';
import { isDefined, type DefinedVariant } from '@cpu65/core/definition';
import { builtInVariants } from '../family.js';
import { resolveVariant } from '../variant-tables.js';

/** The variant with its definition, without which there is nothing to derive from. */
export function definedVariant(chosen: Variant | string): DefinedVariant {
  const variant = resolveVariant(chosen, builtInVariants);
  if (isDefined(variant)) return variant;
  throw new Cpu65Error(`${variant.id} has no reference, because it was not compiled from a definition`);
}
