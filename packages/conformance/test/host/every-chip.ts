import { mos6507, mos6510 } from '@cpu65/nmos6502/definition';
import { wdc65802 } from '@cpu65/w65816/definition';
import { family } from '../support/family.js';

/** With the chips that reach their bus through an adapter. */
export const everyChip = [...family, mos6510, mos6507, wdc65802];
