import type { Variant } from '@cpu65/core';
import { noDecimalMode } from '@cpu65/core/operations';
import { definedVariant } from './defined-variant.js';

/** The chip that a variant is programmed like. `6502` and `2A03` are the NMOS kinds, with and without decimal mode. */
export type ChipKind = '6502' | '2A03' | '65C02' | '65816';

/**
 * Which chip a variant is programmed like, going by its registers and rules. It decides the words that the reference
 * uses for the variant, such as "zero page" or "direct page".
 *
 * @param variant - A variant, or the id of a built-in one.
 */
export function chipKind(variant: Variant | string): ChipKind {
  const { widths, definition } = definedVariant(variant);
  if (widths.length > 1) return '65816';
  if (definition.rules.interruptsClearDecimal) return '65C02';
  return definition.rules.decimal === noDecimalMode ? '2A03' : '6502';
}

/** Whether a kind is the one named: a kind, `NMOS`, or either of these after `not `. */
export function isKind(kind: ChipKind, name: string): boolean {
  if (name.startsWith('not ')) return !isKind(kind, name.slice('not '.length));
  return name === 'NMOS' ? kind === '6502' || kind === '2A03' : kind === name;
}

/** Definitions say "direct" for what is the zero page on the 8-bit chips and the direct page on the 65816. */
export function inTermsOf(kinds: readonly ChipKind[], text: string): string {
  const terms = new Set(kinds.map((kind) => (kind === '65816' ? 'direct' : 'zero')));
  return text.replace(/\bdirect\b(?! page)/g, `${[...terms].sort().reverse().join('/')} page`);
}
