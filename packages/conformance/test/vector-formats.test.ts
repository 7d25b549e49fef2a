import { checkVectors, formatFailure, type Subject } from '@cpu65/conformance';
import { Cpu65Error } from '@cpu65/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { case16, case8, inx, inx16 } from './support/cases.ts';
import { mos6502, wdc65816 } from './support/family.ts';

const problems = (subject: Subject, test: object) =>
  checkVectors(subject, [test]).map(({ failures }) => failures.flatMap((failure) => failure.problems));

/** Offers the suite only the three methods that it must have. */
function minimal(subject: Subject): Subject {
  return {
    id: 'mine',
    addressBits: subject.addressBits,
    create(bus) {
      const cpu = subject.create(bus);
      return {
        getRegisters: () => cpu.getRegisters(),
        setRegisters: (values) => cpu.setRegisters(values),
        step: () => cpu.step(),
      };
    },
  };
}

function blockMove(bytes: number, cycles: number, a: number, final: object) {
  const move = (n: number) =>
    `200:54:dp 201:00:p 202:00:p ${(0x10 + n).toString(16)}:42:d ${(0x80 + n).toString(16)}:42:dw` +
    ` ${(0x80 + n).toString(16)}`.repeat(2);
  const bus = Array.from({ length: bytes + 1 }, (_, n) => move(n))
    .join(' ')
    .split(' ')
    .slice(0, cycles)
    .join(' ');
  return case16({ a, x: 0x10, y: 0x80 }, bus, { x: 0x10 + bytes, y: 0x80 + bytes, ...final });
}

describe("the public sets' conventions", () => {
  const cutMove = blockMove(14, 100, 0x1000, { pc: 0x202, a: 0x1000 - 14 });

  it.each([
    [
      'bit 4 of P set',
      mos6502,
      { ...inx, initial: { ...inx.initial, p: 0x34 }, final: { ...inx.final, p: 0x34 } },
    ],
    [
      'a JAM of 11 reads',
      mos6502,
      case8({}, `200:02 201:00 ffff:01 fffe:02 fffe:02${' ffff:01'.repeat(6)}`, { pc: 0x201 }),
    ],
    ['a random high byte of S', wdc65816, { ...inx16, initial: { ...inx16.initial, s: 0xe6fd } }],
    ['WAI with a halted cycle', wdc65816, case16({}, '200:cb:dp 201 201 halted', { pc: 0x201 })],
    ['a block move that ends', wdc65816, blockMove(3, 21, 2, { pc: 0x203, a: 0xffff })],
    ['a block move cut at 100 cycles', wdc65816, cutMove],
  ])('passes %s', (_, subject, test) => {
    expect(problems(subject, test)).toEqual([[], []]);
    expect(checkVectors(minimal(subject), [test])[0].passed).toBe(1);
  });

  it('checks the last two cycles and the registers of a cut block move', () => {
    const cycles = cutMove.cycles.with(99, [0x205, 0, '-p-remx-']);
    expect(problems(wdc65816, { ...cutMove, cycles })).toEqual([['cycle 99 differs'], ['cycle 99 differs']]);
    expect(problems(wdc65816, { ...cutMove, final: { ...cutMove.final, x: 0x1f } })[0]).toEqual([
      'X is $001E, expected $001F',
    ]);
  });

  it.each([0, 1, 2, 3, 4, 5, 6, 7])("compares the 65816's pin character %i", (place) => {
    const flipped = [...'---remx-'].with(place, 'dpvw---l'[place]).join('');
    const [step, tick] = problems(wdc65816, {
      ...inx16,
      cycles: inx16.cycles.with(1, [0x201, null, flipped]),
    });
    expect([step[0], tick[0]]).toEqual(['cycle 1 differs', 'cycle 1 differs']);
  });
});

describe('scenarios', () => {
  const entry = '200:ea 201:ea 201:ea 201:ea 1fd:02:w 1fc:01:w 1fb:20:w fffe:00 ffff:30';
  const base = case8({ p: 0x20 }, entry, { pc: 0x3000, s: 0xfa, p: 0x24 });
  const rows = (subject: Subject, group: string, events: unknown[]) =>
    checkVectors(subject, [{ ...base, group, events }]).map(({ suite, engine, required, passed }) => [
      suite,
      engine,
      required,
      passed,
    ]);

  it('run through every engine when only IRQ and NMI move', () => {
    expect(rows(mos6502, 'core/irq', [[0, 'irq', 1]])).toEqual(
      ['tick', 'step', 'run'].map((engine) => ['vectors/core', engine, true, 1]),
    );
  });

  it('fail when the pin moves a cycle later', () => {
    expect(rows(mos6502, 'core/irq', [[1, 'irq', 1]]).map((row) => row[3])).toEqual([0, 0, 0]);
  });

  it('run through tick alone with other pins, and are only scored when exotic', () => {
    expect(rows(mos6502, 'exotic/x', [[0, 'rdy', 1]])).toEqual([['vectors/exotic', 'tick', false, 0]]);
  });
});

describe("an author's own core", () => {
  it('passes with three methods, and is told what it did not run', () => {
    const results = checkVectors(minimal(wdc65816), [
      inx16,
      blockMove(14, 100, 0x1000, { pc: 0x202, a: 0x1000 - 14 }),
    ]);
    expect(results).toMatchObject([
      { engine: 'step', cases: 2, passed: 2 },
      { engine: 'tick', cases: 0, lacking: { tick: 2 } },
    ]);
  });

  it.each([
    [
      'throws',
      () => {
        throw new Error('unknown opcode');
      },
      'the core threw: unknown opcode',
    ],
    ['makes no bus call', () => 2, 'step() returned 2 after 0 bus calls'],
    [
      'never returns',
      (read: () => void) => {
        for (;;) read();
      },
      'the core does not stop',
    ],
  ])('fails the case when it %s', (_, step, problem) => {
    const subject: Subject = {
      ...minimal(mos6502),
      create: (bus) => ({ ...minimal(mos6502).create(bus), step: () => step(() => bus.read(0, 0)) }),
    };
    expect(problems(subject, inx)[0]).toContain(problem);
  });
});

it('prints the first differing cycle beside the expected one', () => {
  const [{ failures }] = checkVectors(mos6502, [case8({ x: 7 }, '200:e8 202:00', { pc: 0x201, x: 9 })]);
  expect(formatFailure(failures[0]).split('\n')).toEqual([
    'case "example"',
    '  cycle 1 differs',
    '  X is $08, expected $09',
    '      cycle  expected            actual',
    '          0  0200 E8 read        0200 E8 read',
    '  >       1  0202 00 read        0201 00 read',
  ]);
});

describe('damaged cases', () => {
  it.each([
    [{}, 'the content is {}, but should be an array'],
    [[inx, { ...inx, final: undefined }], 'case 2: final is missing, but should be an object'],
    [
      [{ ...inx, initial: { ...inx.initial, a: 256 } }],
      'case 1: initial.a is 256, but should be a whole number from 0 to 255',
    ],
    [[{ ...inx, cycles: [] }], 'at least one cycle'],
    [[{ ...inx, events: [[0, 'firq', 1]] }], `an event's pin is "firq"`],
    [[inx16], 'its cases are for a 65816, and 6502 is not one'],
  ])('are refused with the place and the cause (%#)', (json, message) => {
    expect(() => checkVectors(mos6502, json)).toThrow(message);
  });

  it('give a result or our own error, whichever value is replaced', () => {
    const property = fc.property(
      fc.boolean(),
      fc.nat(45),
      fc.jsonValue({ maxDepth: 1 }),
      (wide, place, junk) => {
        let seen = 0;
        const json = JSON.parse(JSON.stringify([wide ? inx16 : inx]), (_, value) =>
          seen++ === place ? junk : value,
        );
        try {
          checkVectors(wide ? wdc65816 : mos6502, json);
        } catch (error) {
          expect(error).toBeInstanceOf(Cpu65Error);
        }
      },
    );
    fc.assert(property, { seed: 65, numRuns: 1000 });
  });
});
