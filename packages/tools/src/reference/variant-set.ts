import type { Variant } from '@cpu65/core';
import type { VariantSet } from './instruction-types.js';

/** Names `some` of `all` the variants, or the few that are left out. */
export function variantSet(some: readonly Variant[], all: readonly Variant[]): VariantSet {
  const ids = all.filter((variant) => some.includes(variant)).map(({ id }) => id);
  const others = all.filter((variant) => !some.includes(variant)).map(({ id }) => id);
  if (ids.length === 1 || ids.length <= others.length) return { ids, label: ids.join(', ') };
  return { ids, label: others.length === 0 ? 'all' : `all but ${others.join(', ')}` };
}
