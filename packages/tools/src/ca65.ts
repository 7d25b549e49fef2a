/** How ca65 spells things. What instructions exist, and their encodings, come from the variants alone. */

/** A name that ca65's `.setcpu` takes. */
export interface Ca65Cpu {
  readonly name: string;
  /** The id of the variant whose instructions it has. */
  readonly variant: string;
  /** The directive that is short for this `.setcpu`. */
  readonly shorthand?: string;
  /** Whether it has the undocumented instructions too. */
  readonly undocumented?: boolean;
  /** Set if ca65 2.19 does not know the name. */
  readonly recent?: boolean;
  /** Instructions that ca65 2.19 takes under this name, and later versions do not. */
  readonly withdrawn?: readonly string[];
}

/** Smallest instruction set first. */
export const CA65_CPUS: readonly Ca65Cpu[] = [
  { name: '6502', variant: '6502', shorthand: '.p02' },
  { name: '6502X', variant: '6502', undocumented: true },
  { name: '65SC02', variant: 'synertek65c02', shorthand: '.psc02' },
  { name: '65C02', variant: 'wdc65c02', shorthand: '.pc02', withdrawn: ['WAI', 'STP'] },
  { name: 'W65C02', variant: 'wdc65c02', shorthand: '.pwc02', recent: true },
  { name: '65816', variant: '65816', shorthand: '.p816' },
];

/** The prefixes that fix how many bytes an address takes. */
export const SIZE_PREFIXES = { 1: 'z:', 2: 'a:', 3: 'f:' } as const;

export type AddressSize = keyof typeof SIZE_PREFIXES;

/** ca65's names for the mnemonics that it spells in another way. */
export const CA65_MNEMONICS: Readonly<Record<string, string>> = { SBX: 'AXS', LXA: 'LAX' };

/** Second names that ca65 takes, by mnemonic, or by mnemonic and template. */
export const CA65_SYNONYMS: Readonly<Record<string, string>> = { CMP: 'CPA', 'INC A': 'INA', 'DEC A': 'DEA' };

/** The instruction whose signature byte may be left out, and which then takes one byte. */
export const BREAK = 'BRK';

/** Instructions whose one operand is a signature byte, which ca65 writes with no `#`. */
export const WITH_SIGNATURE: readonly string[] = [BREAK, 'COP', 'WDM'];
