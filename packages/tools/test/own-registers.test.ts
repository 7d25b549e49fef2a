import { compile } from '@cpu65/core/compiler';
import { implied, instruction, none, perform } from '@cpu65/core/definition';
import { Mos6507 } from '@cpu65/nmos6502';
import { mos6502 } from '@cpu65/nmos6502/definition';
import { assemble, attach } from '@cpu65/tools';
import { describeOpcode, describeTraits } from '@cpu65/tools/reference';
import { expect, it } from 'vitest';

const TAZ = { mnemonic: 'TAZ', run: (r) => (r.z = r.setNZ(r.a, 8)) };
const TZA = { mnemonic: 'TZA', run: (r) => (r.a = r.setNZ(r.z, 8)) };
const FAULTY = { mnemonic: 'BAD', run: () => undefined.length };
const variant = compile({
  ...mos6502.definition,
  id: 'z6502',
  registers: { z: { bits: 8 } },
  opcodes: {
    ...mos6502.definition.opcodes,
    0x02: instruction(TAZ, none, 'next', () => perform(TAZ.run)),
    0x12: implied(TZA),
    0x22: implied(FAULTY),
  },
});

it('finds the flags that come from an own register, and who changes it', () => {
  expect(describeOpcode(variant, 0x02)).toMatchObject({ cycles: 1, changes: ['z'] });
  const { flags, changes } = describeOpcode(variant, 0x12);
  expect([changes, ...flags.map(({ flag, effect }) => `${flag} ${effect}`)]).toEqual([
    undefined,
    'N varies',
    'Z varies',
  ]);
});

it("lets an operation's TypeError through, and does not take it for a look at the pins", () => {
  expect(() => describeOpcode(variant, 0x22)).toThrow(TypeError);
});

it('describes what the 6510 has, and nothing for the 6502', () => {
  expect(describeTraits('6510').join(' ')).toContain('RESET sets it to $00.');
  expect(describeTraits('6502')).toEqual([]);
});

it("debugs a host's 6507 by the program's addresses", () => {
  const ram = new Uint8Array(0x2000);
  ram.set(assemble('.org $f000\nlda #7\nsta $80\nloop: jmp loop', '6507').segments[0].bytes, 0x1000);
  const peek = (address: number) => ram[address];
  const cpu = new Mos6507({ read: peek, write: (address, value) => void (ram[address] = value), peek });
  cpu.pc = 0xf000;
  const debug = attach(cpu);
  debug.addBreakpoint(0x1004);
  cpu.run(100);
  expect([cpu.pc, cpu.cycles, debug.evaluate('[$e080]')]).toEqual([0xf004, 5, 7]);
});
