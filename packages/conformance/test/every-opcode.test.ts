import { hex, type RegisterValues, type Variant, type Widths } from '@cpu65/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { effects } from './support/effects.ts';
import { family, Flag } from './support/family.ts';
import { Model } from './support/model.ts';
import { opcodeMaps } from './support/opcode-map.ts';

const byte = fc.oneof(fc.nat(0xff), fc.constantFrom(0, 0x7f, 0x80, 0xff));
const word = fc.tuple(byte, byte).map(([low, high]) => low | (high << 8));
const samples = fc.sample(
  fc.record({
    a: word,
    x: word,
    y: word,
    p: fc.nat(0xff),
    fill: fc.array(byte, { minLength: 7, maxLength: 7 }),
  }),
  {
    seed: 6502,
    numRuns: 24,
  },
);

/** The operand bytes are `10 30 05`. Every pointer holds $064020, so no indexing crosses a page. */
const OPERAND = [0x10, 0x30, 0x05];
const POINTER = [0x20, 0x40, 0x06];

/** For each mode: its operand's length, the address it gives, and where any pointer lies. */
function modes({ x, y, s, d, dbr, pbr, pc }: Required<RegisterValues>) {
  const [operand, data] = [(pbr << 16) + pc + 1, dbr << 16];
  return {
    '-': [0],
    A: [0],
    '#': [1, operand],
    r: [1],
    rl: [2, operand],
    banks: [2, operand],
    d: [1, d + 0x10],
    'd,r': [2, d + 0x10],
    'd,x': [1, d + 0x10 + x],
    'd,y': [1, d + 0x10 + y],
    'd,s': [1, s + 0x10],
    a: [2, data + 0x3010],
    'a,x': [2, data + 0x3010 + x],
    'a,y': [2, data + 0x3010 + y],
    l: [3, 0x053010],
    'l,x': [3, 0x053010 + x],
    '(d)': [1, data + 0x4020, d + 0x10],
    '(d,x)': [1, data + 0x4020, d + 0x10 + x],
    '(d),y': [1, data + 0x4020 + y, d + 0x10],
    '(d,s),y': [1, data + 0x4020 + y, s + 0x10],
    '[d]': [1, 0x064020, d + 0x10],
    '[d],y': [1, 0x064020 + y, d + 0x10],
    '(a)': [2, 0x4020, 0x3010],
    '(a,x)': [2, 0x4020, (pbr << 16) + 0x3010 + x],
    '[a]': [2, 0x064020, 0x3010],
  } as Record<string, [length: number, address?: number, pointer?: number]>;
}

function startingRegisters(
  variant: Variant,
  widths: Widths,
  mode: string,
  { a, x, y, p }: (typeof samples)[0],
) {
  const wide = variant.addressBits === 24;
  const index = /[xy]/.test(mode) ? 0x3f : 2 ** widths.x - 1;
  const sizes = (widths.m === 8 ? Flag.M : 0) | (widths.x === 8 ? Flag.X : 0);
  return {
    a: wide ? a : a & 0xff,
    x: x & index,
    y: y & index,
    p: (p & ~(Flag.M | Flag.X | Flag.D)) | sizes,
    s: widths.emulation ? 0x01c0 : 0x1fc0,
    pc: 0x0200,
    e: widths.emulation ? 1 : 0,
    ...(wide ? { d: 0x0800, dbr: 0x7e, pbr: 0x01 } : { d: 0, dbr: 0, pbr: 0 }),
  };
}

function expectation(variant: Variant, opcode: number, widths: Widths, sample: (typeof samples)[0]) {
  const { mnemonic, mode, cycles } = opcodeMaps[variant.id][opcode];
  const registers = startingRegisters(variant, widths, mode, sample);
  // Decimal arithmetic has tests of its own.
  if (!/ADC|SBC|RRA|ISC|ARR/.test(mnemonic)) registers.p |= sample.p & Flag.D;
  const [length, address, pointer] = modes(registers)[mode];
  const code = (registers.pbr << 16) | registers.pc;
  const fixed = new Map([opcode, ...(mode === '#' ? [] : OPERAND)].map((value, n) => [code + n, value]));
  if (pointer !== undefined) POINTER.forEach((value, n) => fixed.set(pointer + n, value));
  const peek = (at: number) => fixed.get(at) ?? sample.fill[at % sample.fill.length];

  const model = new Model(registers, peek, !/^(nes)?6502$/.test(variant.id));
  Object.assign(model, { address, immediate: mode === '#' });
  model.r.pc += 1 + length;
  effects[mnemonic === 'LXA' && variant.id === 'nes6502' ? 'LAX' : mnemonic](model);
  const paysForIndex = widths.x === 16 && /^(a,[xy]|\(d\),y)$/.test(mode) && model.written.size === 0;
  return { registers, peek, model, cycles: cycles + model.extraCycles + (paysForIndex ? 1 : 0) };
}

describe.each(family)('every opcode of the $id', (variant) => {
  it('has the mnemonic that the data sheet gives it', () => {
    const strangers = variant.opcodes.filter(
      ({ mnemonic, aliases }, opcode) =>
        ![mnemonic, ...aliases].includes(opcodeMaps[variant.id][opcode].mnemonic),
    );
    expect(variant.opcodes).toHaveLength(256);
    expect(strangers).toEqual([]);
  });

  describe.each(variant.widths)('with M $m, X $x, emulation $emulation', (widths) => {
    it.each(['step', 'tick'])('gives the right registers, memory and cycle count through %s', (engine) => {
      const wrong = new Map<string, object>();
      for (let opcode = 0; opcode < 256; opcode++) {
        for (const sample of samples) {
          const { registers, peek, model, cycles } = expectation(variant, opcode, widths, sample);
          const written = new Map<number, number>();
          const cpu = variant.create({
            read: peek,
            write: (address, value) => void written.set(address, value),
          });
          cpu.setRegisters(registers);
          if (engine === 'step') cpu.step();
          else
            do cpu.tick();
            while (!cpu.betweenInstructions);

          const after = { ...registers, ...cpu.getRegisters() };
          if (variant.addressBits === 16) Object.assign(after, { s: after.s | 0x100, p: after.p | 0x30 });
          const actual = JSON.stringify([after, [...written].sort(), cpu.status, cpu.cycles]);
          const expected = JSON.stringify([model.r, [...model.written].sort(), model.status, cycles]);
          if (actual !== expected)
            wrong.set(hex(opcode, 2), { from: JSON.stringify(registers), actual, expected });
        }
      }
      expect(Object.fromEntries(wrong)).toEqual({});
    });
  });
});
