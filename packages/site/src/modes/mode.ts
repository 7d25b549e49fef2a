import type { ChipKind } from '@cpu65/tools/reference';
import type { Field, Line } from './diagram.js';

/** The chips that a rule is true of. */
export interface Scope {
  readonly label: string;
  readonly kinds: readonly ChipKind[];
}

/**
 * What the reference says of one addressing mode, or of two that differ only in their index register. For the 65816,
 * "zero page" in its texts becomes "direct page".
 */
export interface ModeText {
  /** As the definitions name them. */
  readonly names: readonly string[];
  readonly title: string;
  /** Words that a search finds it by, beside those of its title. */
  readonly topics?: string;
  readonly text: string;
  /** What there is to add, if the 8-bit chips have the mode too. */
  readonly on65816?: string;
  readonly diagrams: { readonly eightBit?: readonly Line[]; readonly wide?: readonly Line[] };
  readonly wrapping: readonly (readonly [Scope, rule: string])[];
  /** Shows a rule that surprises. The tests check its comments. */
  readonly example?: { readonly cpus: readonly string[]; readonly lines: readonly string[] };
}

export const ZERO: Field = ['$00', 1];

export const NMOS: Scope = { label: 'NMOS chips', kinds: ['6502', '2A03'] };
export const CMOS: Scope = { label: '65C02', kinds: ['65C02'] };
export const EIGHT_BIT: Scope = { label: '8-bit chips', kinds: [...NMOS.kinds, ...CMOS.kinds] };
export const WIDE: Scope = { label: '65816', kinds: ['65816'] };
export const EMULATION: Scope = { ...WIDE, label: 'Emulation mode' };
export const NATIVE: Scope = { ...WIDE, label: 'Native mode' };
