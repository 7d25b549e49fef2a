import type { Field, Line } from './diagram.js';

/** What the reference says of one addressing mode, or of two that differ only in their index register. */
export interface ModeText {
  /** As the definitions name them. */
  readonly names: readonly string[];
  readonly title: string;
  readonly text: string;
  /** For the 65816. The 8-bit chips do the same with no bank, and with D = 0. */
  readonly diagram: readonly Line[];
  readonly wrapping: readonly (readonly [where: string, rule: string])[];
  /** Shows a rule that surprises. The tests check its comments. */
  readonly example?: { readonly cpus: readonly string[]; readonly lines: readonly string[] };
}

export const BANK_0: Field = ['$00', 1];
export const BYTE_OPERAND: Line = ['+', 'operand', ['$nn', 1]];
export const PLUS_Y: Line = ['+', '', ['Y', 2]];
export const PLUS_INDEX: Line = ['+', '', ['X or Y', 2]];
export const ADDRESS: Line = ['=', 'of the data', ['address', 3]];
export const POINTER: Line = ['=', 'of the pointer', BANK_0, ['address', 2]];
export const WORD_READ: Line = ['→', 'two bytes read there', ['DBR', 1], ['pointer', 2]];

export const EIGHT_BIT = '8-bit chips';
export const EMULATION = '65816, E = 1';
export const NATIVE = '65816, E = 0';

export const CARRIES_INTO_BANK = 'carries into the next bank, and `$FFFFFF` is followed by `$000000`.';
export const SECOND_BYTE_CARRIES = `The second byte of a 16-bit operand ${CARRIES_INTO_BANK}`;
