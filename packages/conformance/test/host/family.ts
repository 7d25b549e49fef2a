import { rockwell65C02, synertek65C02, wdc65C02 } from '@cpu65/cmos65c02/definition';
import { mos6502, ricoh2A03 } from '@cpu65/nmos6502/definition';
import { wdc65816 } from '@cpu65/w65816/definition';

export const family = [mos6502, ricoh2A03, wdc65C02, rockwell65C02, synertek65C02, wdc65816];
