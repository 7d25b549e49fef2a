import type { RegisterValues, Variant } from '@cpu65/core';
import { describe, expect, it } from 'vitest';
import { boot, cmos, family, Flag, mos6502, wdc65816, wdc65C02 } from './support/family.ts';

function after(variant: Variant, code: number[], registers: Partial<RegisterValues> = {}, bytes = {}) {
  const run = boot(variant, code, registers, bytes);
  return { cycles: run.cpu.step(), ...run };
}

const cyclesOf = (...args: Parameters<typeof after>) => after(...args).cycles;
const native = (p: number, more: Partial<RegisterValues> = {}) => ({ e: 0, p, ...more });
const BOTH_8 = Flag.M | Flag.X;

describe('mistakes that printed references make', () => {
  describe.each(family)('on the $id', (variant) => {
    it('AND zp takes 3 cycles and AND zp,X takes 4', () => {
      expect([cyclesOf(variant, [0x25, 0x10]), cyclesOf(variant, [0x35, 0x10])]).toEqual([3, 4]);
    });

    it.each([
      [0xff, 0x01, 0], // bit 7 of A changes, with no overflow
      [0x01, 0x80, Flag.N],
      [0x50, 0x50, Flag.N | Flag.V],
      [0x90, 0x90, Flag.V],
    ])('ADC of %i and %i takes V from the signs and N from the result', (a, operand, flags) => {
      expect(after(variant, [0x69, operand], { a }).cpu.p & (Flag.N | Flag.V)).toBe(flags);
    });

    it('ASL of %11101110 sets C', () => {
      const { cpu } = after(variant, [0x0a], { a: 0b11101110 });
      expect([cpu.a, cpu.p & Flag.C]).toEqual([0b11011100, Flag.C]);
    });

    it('$0E is ASL abs, $1E is ASL abs,X and $FE is INC abs,X', () => {
      const bytes = (opcode: number) => {
        const { memory, cpu } = after(variant, [opcode, 0x00, 0x30], { x: 1 }, { 0x3000: 3, 0x3001: 5 });
        return [memory.get(0x3000), memory.get(0x3001), cpu.y];
      };
      expect([0x0e, 0x1e, 0xfe].map(bytes)).toEqual([
        [6, 5, 0],
        [3, 10, 0],
        [3, 6, 0],
      ]);
    });
  });

  it('decimal ADC adjusts each digit, and its flags differ by variant', () => {
    const add = (variant: Variant, a: number, operand: number) => {
      const { cpu } = after(variant, [0x69, operand], { a, p: Flag.D });
      return [cpu.a, cpu.p & (Flag.N | Flag.Z | Flag.C)];
    };
    // Fifteen and fifteen would be $30.
    expect(add(mos6502, 0x0f, 0x0f)).toEqual([0x14, 0]);
    expect(add(mos6502, 0x99, 0x01)).toEqual([0x00, Flag.N | Flag.C]);
    expect(add(wdc65C02, 0x99, 0x01)).toEqual([0x00, Flag.Z | Flag.C]);
    expect(add(wdc65816, 0x99, 0x01)).toEqual([0x00, Flag.Z | Flag.C]);
  });

  it.each(cmos)('on the $id only shifts and rotates with abs,X save a cycle within a page', (variant) => {
    const counts = (x: number) =>
      [0xfe, 0xde, 0x1e, 0x3e, 0x5e, 0x7e].map((op) => cyclesOf(variant, [op, 0x80, 0x30], { x }));
    expect(counts(0x01)).toEqual([7, 7, 6, 6, 6, 6]);
    expect(counts(0x80)).toEqual([7, 7, 7, 7, 7, 7]);
  });

  describe('on the 65816', () => {
    it('ASL abs,X takes 7 cycles, or 9 when M is 0, and ASL A always 2', () => {
      const counts = (code: number[]) => [BOTH_8, Flag.X].map((p) => cyclesOf(wdc65816, code, native(p)));
      expect([counts([0x1e, 0x00, 0x30]), counts([0x0a])]).toEqual([
        [7, 9],
        [2, 2],
      ]);
    });

    it.each([
      ['abs,X', [0x3d, 0x80, 0x30], 4],
      ['abs,Y', [0x39, 0x80, 0x30], 4],
      ['(dp),Y', [0x31, 0x10], 5],
    ])('AND %s pays one cycle for a page crossing or for X = 0', (_, code, base) => {
      const count = (p: number, index: number) =>
        cyclesOf(wdc65816, code, native(p, { x: index, y: index }), { 0x10: 0x80, 0x11: 0x30 }) - base;
      expect([count(BOTH_8, 1), count(BOTH_8, 0x80), count(Flag.M, 1), count(Flag.M, 0x80)]).toEqual([
        0, 1, 1, 1,
      ]);
    });

    it('BRA takes 3 cycles, or 4 across a page in emulation mode, and BRL always 4', () => {
      const counts = (code: number[]) => [1, 0].map((e) => cyclesOf(wdc65816, code, { e }));
      expect([counts([0x80, 0x10]), counts([0x80, 0xf0])]).toEqual([
        [3, 3],
        [4, 3],
      ]);
      expect([counts([0x82, 0x10, 0x00]), counts([0x82, 0x00, 0x40])]).toEqual([
        [4, 4],
        [4, 4],
      ]);
    });
  });
});

describe('cases that broke other emulators', () => {
  it('PLB with S at $01FF reads $0200 in emulation mode', () => {
    const { cpu, log } = after(wdc65816, [0xab], { s: 0x1ff });
    expect([log.at(-1), cpu.dbr, cpu.s]).toEqual(['r 0200', 0xab, 0x100]);
  });

  it('LDA ($F7,X) with D at $011A and X at $EE takes its pointer from $02FF and $0200', () => {
    const { log } = after(wdc65816, [0xa1, 0xf7], { d: 0x11a, x: 0xee }, { 0x2ff: 0x34 });
    expect(log.slice(-3)).toEqual(['r 02FF', 'r 0200', 'r A134']);
  });

  it.each([
    ['PEA', 0xf4],
    ['JSR (abs,X)', 0xfc],
  ])('%s with S at $0100 writes $0100 and $00FF', (_, opcode) => {
    const { cpu, log } = after(wdc65816, [opcode, 0x00, 0x30], { s: 0x100 });
    expect([log.filter((cycle) => cycle.startsWith('w')), cpu.s]).toEqual([['w 0100', 'w 00FF'], 0x1fe]);
  });

  it.each([
    ['PLP', 0x28],
    ['RTI', 0x40],
  ])('%s clears the high bytes of X and Y when it sets the X flag', (_, opcode) => {
    const { cpu } = after(wdc65816, [opcode], native(0, { x: 0x1234, y: 0x5678, s: 0x1f0 }), {
      0x1f1: Flag.X,
    });
    expect([cpu.x, cpu.y]).toEqual([0x34, 0x78]);
  });

  it('decimal $90 - $0F is $8B on the 6502 and 65816, and $7B on the 65C02', () => {
    const result = (variant: Variant) => after(variant, [0xe9, 0x0f], { a: 0x90, p: Flag.D | Flag.C }).cpu.a;
    expect([mos6502, wdc65816, ...cmos].map(result)).toEqual([0x8b, 0x8b, 0x7b, 0x7b, 0x7b]);
  });

  describe.each(cmos)('on the $id', (variant) => {
    it('INC $C08B reads it twice, then writes once', () => {
      expect(after(variant, [0xee, 0x8b, 0xc0]).log.slice(3)).toEqual(['r C08B', 'r C08B', 'w C08B']);
    });

    it('STA $C08F,X within the page reads the target, then writes it', () => {
      expect(after(variant, [0x9d, 0x8f, 0xc0], { x: 0x60 }).log.slice(3)).toEqual(['r C0EF', 'w C0EF']);
    });
  });
});
