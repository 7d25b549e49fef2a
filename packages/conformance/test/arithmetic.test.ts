import type { Variant } from '@cpu65/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { boot, cmos, family, Flag, mos6502, ricoh2A03, wdc65816 } from './support/family.ts';

const [ADC, SBC] = [0x69, 0xe9];
const NVZC = Flag.N | Flag.V | Flag.Z | Flag.C;

const signed = (byte: number) => (byte << 24) >> 24;
const flag = (bit: number, set: boolean) => (set ? bit : 0);
const overflow = (sum: number) => flag(Flag.V, sum < -128 || sum > 127);
const signAndZero = (value: number) => flag(Flag.N, signed(value) < 0) | flag(Flag.Z, signed(value) === 0);

// The oracle works in signed and unsigned whole numbers, a digit at a time, with none of the CPUs' bit tricks.

function binary(opcode: number, a: number, m: number, carry: number) {
  const sum = opcode === ADC ? a + m + carry : a - m - (1 - carry);
  const signedSum = opcode === ADC ? signed(a) + signed(m) + carry : signed(a) - signed(m) - (1 - carry);
  const carried = opcode === ADC ? sum > 255 : sum >= 0;
  return { result: sum & 0xff, flags: signAndZero(sum) | overflow(signedSum) | flag(Flag.C, carried) };
}

function decimalAdd(variant: Variant, a: number, m: number, carry: number) {
  const units = (a % 16) + (m % 16) + carry;
  const low = units > 9 ? 16 + ((units + 6) % 16) : units;
  const halfDone = (a & 0xf0) + (m & 0xf0) + low;
  const carried = halfDone >= 0xa0;
  const result = (carried ? halfDone + 0x60 : halfDone) & 0xff;
  // The NMOS chip takes N before the tens are adjusted, and Z from the binary sum.
  const nz =
    variant === mos6502
      ? (signAndZero(halfDone) & Flag.N) | (signAndZero(a + m + carry) & Flag.Z)
      : signAndZero(result);
  return { result, flags: nz | overflow(signed(a & 0xf0) + signed(m & 0xf0) + low) | flag(Flag.C, carried) };
}

function decimalSubtract(variant: Variant, a: number, m: number, carry: number) {
  const { result: plain, flags } = binary(SBC, a, m, carry);
  const units = (a % 16) - (m % 16) - (1 - carry);
  const tensFix = flags & Flag.C ? 0 : 0x60;
  // The 65C02 lets the units' adjustment borrow from the tens. The others keep it within its digit.
  const difference = cmos.includes(variant)
    ? plain - tensFix - (units < 0 ? 6 : 0)
    : (plain & 0xf0) - tensFix + (units < 0 ? (units + 26) % 16 : units);
  const validFlags = (flags & (Flag.V | Flag.C)) | signAndZero(difference);
  return { result: difference & 0xff, flags: variant === mos6502 ? flags : validFlags };
}

function oracle(variant: Variant, opcode: number, decimal: boolean, a: number, m: number, carry: number) {
  if (!decimal || variant === ricoh2A03) return binary(opcode, a, m, carry);
  return (opcode === ADC ? decimalAdd : decimalSubtract)(variant, a, m, carry);
}

describe.each(family)('8-bit arithmetic on the $id', (variant) => {
  it.each([
    ['binary ADC', ADC, false],
    ['binary SBC', SBC, false],
    ['decimal ADC', ADC, true],
    ['decimal SBC', SBC, true],
  ])('%s is right for all 131,072 inputs', (_, opcode, decimal) => {
    let operand = 0;
    const cpu = variant.create({ read: (address) => (address === 0x200 ? opcode : operand), write() {} });
    cpu.setRegisters({ e: 1 });
    const wrong = [];
    for (let input = 0; input < 0x20000 && wrong.length < 5; input++) {
      const [carry, a] = [input >> 16, (input >> 8) & 0xff];
      operand = input & 0xff;
      const { result, flags } = oracle(variant, opcode, decimal, a, operand, carry);
      // N, V and Z start out wrong, so that one left alone shows.
      cpu.p = (~flags & NVZC & ~Flag.C) | flag(Flag.D, decimal) | carry;
      cpu.pc = 0x200;
      cpu.a = a;
      cpu.step();
      if (cpu.a !== result || (cpu.p & NVZC) !== flags)
        wrong.push({ a, operand, carry, got: [cpu.a, cpu.p], want: [result, flags] });
    }
    expect(wrong).toEqual([]);
  });
});

describe('multi-byte arithmetic', () => {
  const BYTES = 6;
  const chips = [...family.map((variant) => ({ variant, size: 1 })), { variant: wdc65816, size: 2 }];

  /** Runs LDA $10+n, ADC or SBC $20+n, STA $30+n along the numbers, and returns the result with its carry. */
  function chain(variant: Variant, size: number, subtract: boolean, radix: number, operands: bigint[]) {
    const memory: Record<number, number> = {};
    operands.forEach((operand, which) => {
      const bytes = operand
        .toString(radix)
        .padStart(BYTES * 2, '0')
        .match(/../g)!
        .reverse();
      bytes.forEach((digits, n) => (memory[0x10 + 0x10 * which + n] = parseInt(digits, 16)));
    });
    const places = Array.from({ length: BYTES / size }, (_, n) => n * size);
    const code = places.flatMap((n) => [0xa5, 0x10 + n, subtract ? 0xe5 : 0x65, 0x20 + n, 0x85, 0x30 + n]);
    const p = (radix === 10 ? Flag.D : 0) | (subtract ? Flag.C : 0);
    const run = boot(variant, code, { p, e: size === 2 ? 0 : 1 }, memory);
    while (run.cpu.pc < 0x200 + code.length) run.cpu.step();
    const digits = Array.from({ length: BYTES }, (_, n) =>
      run.memory
        .get(0x30 + n)!
        .toString(16)
        .padStart(2, '0'),
    );
    return {
      value: BigInt((radix === 16 ? '0x' : '') + digits.reverse().join('')),
      carry: (run.cpu.p & Flag.C) !== 0,
    };
  }

  it.each(chips)('on the $variant.id, $size byte(s) at a time, agrees with BigInt', ({ variant, size }) => {
    for (const radix of variant === ricoh2A03 ? [16] : [16, 10]) {
      const limit = BigInt(radix) ** BigInt(BYTES * 2);
      const number = fc.oneof(fc.bigInt(0n, limit - 1n), fc.constantFrom(0n, 1n, limit - 1n));
      const property = fc.property(number, number, (a, b) => {
        expect(chain(variant, size, false, radix, [a, b])).toEqual({
          value: (a + b) % limit,
          carry: a + b >= limit,
        });
        expect(chain(variant, size, true, radix, [a, b])).toEqual({
          value: (a - b + limit) % limit,
          carry: a >= b,
        });
      });
      fc.assert(property, { seed: 65, numRuns: 200 });
    }
  });
});
