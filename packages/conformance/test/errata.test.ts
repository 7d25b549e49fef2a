import { checkVectors, vectorSets, type Subject } from '@cpu65/conformance';
import { describe, expect, it } from 'vitest';
import { case16, case8 } from './support/cases.ts';
import { ricoh2A03, rockwell65C02, synertek65C02, wdc65816, wdc65C02 } from './support/family.ts';

type Case = ReturnType<typeof case8>;

const JSR = '200:fc:dp 201:10:p 100:02:dw';

/** For each erratum, cases as the public sets have them. */
const published: [string, Subject, Case][] = [
  [
    'jmp-indirect-spare-read',
    wdc65C02,
    case8({}, '200:6c 201:10 202:30 3010:34 3011:12 3011:12', { pc: 0x1234 }),
  ],
  [
    'jmp-indirect-spare-read',
    wdc65C02,
    case8({}, '200:6c 201:ff 202:30 30ff:34 3000:99 3100:12', { pc: 0x1234 }),
  ],
  [
    'jmp-indexed-spare-read',
    wdc65C02,
    case8({ x: 1 }, '200:7c 201:10 202:30 201:10 3011:34 3012:12', { pc: 0x1234 }),
  ],
  [
    'zero-page-indexed-spare-read',
    wdc65C02,
    case8({ x: 1 }, '200:b5 201:10 10:99 11:42', { pc: 0x202, a: 0x42 }),
  ],
  [
    'indirect-indexed-spare-read',
    wdc65C02,
    case8({ y: 1 }, '200:b1 201:10 10:ff 11:30 201:10 3100:42', { pc: 0x202, a: 0x42 }),
  ],
  [
    'indexed-store-spare-read',
    wdc65C02,
    case8({ x: 1, a: 7 }, '200:9d 201:10 202:30 202:30 3011:07:w', { pc: 0x203 }),
  ],
  ['branch-spare-read', wdc65C02, case8({}, '200:80 201:f0 202:11 2f2:99', { pc: 0x1f2 })],
  ['nop-5c-eight-cycles', wdc65C02, case8({}, '200:5c 201:10 202:30 202:30', { pc: 0x203 })],
  ['nop-cb-db-one-cycle', rockwell65C02, case8({ x: 1 }, '200:db 201:10 10:01 11:02', { pc: 0x202 })],
  ['nop-x7-xf-one-cycle', synertek65C02, case8({}, '200:07 201:10 10:01', { pc: 0x202 })],
  [
    'lxa-whole-operand',
    ricoh2A03,
    case8({ a: 0 }, '200:ab 201:f1', { pc: 0x202, a: 0xe0, x: 0xe0, p: 0xa4 }),
  ],
  ['wdm-operand-fetch', wdc65816, case16({}, '200:42:dp 201', { pc: 0x202 })],
  [
    'indexed-jump-pointer-vpa',
    wdc65816,
    case16({}, '200:7c:dp 201:10:p 202:30:p 202 3010:34:d 3011:12:d', { pc: 0x1234 }),
  ],
  [
    'tsb-trb-internal-modify',
    wdc65816,
    case16({ a: 3 }, '200:04:dp 201:10:p 10:01:dl 10:01:wl 10:03:dwl', { pc: 0x202 }),
  ],
  [
    'indexed-pointer-page-wrap',
    wdc65816,
    case16({ d: 0x401, x: 1 }, '200:a1:dp 201:fd:p 201 201 4ff:10:d 500:30:d 3010:42:d', {
      pc: 0x202,
      a: 0x42,
    }),
  ],
  [
    'jsr-indexed-stack-overrun',
    wdc65816,
    case16({ s: 0x100 }, `${JSR} 1ff:02:dw 202:30:p 202 3010:34:p 3011:12:p`, { pc: 0x1234, s: 0x1fe }),
  ],
  [
    'long-pointer-no-page-wrap',
    wdc65816,
    case16({}, '200:b7:dp 201:ff:p ff:10:d 0:30:d 1:7e:d 7e3010:42:d', { pc: 0x202, a: 0x42 }),
  ],
  [
    'long-pointer-no-page-wrap',
    wdc65816,
    case16({}, '200:d4:dp 201:ff:p ff:10:d 0:30:d 1fd:30:dw 1fc:10:dw', { pc: 0x202, s: 0x1fb }),
  ],
  [
    'plb-stack-overrun',
    wdc65816,
    case16({ pc: 0x300, s: 0x1ff }, '300:ab:dp 301 301 100:42:d', { pc: 0x301, s: 0x100, dbr: 0x42 }),
  ],
];

const outcomes = (subject: Subject, test: Case) =>
  checkVectors(subject, [test]).map(({ engine, passed, errata }) => ({ engine, passed, errata }));

const onBothEngines = (passed: number, errata = {}) =>
  ['step', 'tick'].map((engine) => ({ engine, passed, errata }));

describe.each(published)('%s', (name, subject, test) => {
  it('makes the published case pass, and counts it', () => {
    expect(outcomes(subject, test)).toEqual(onBothEngines(1, { [name]: 1 }));
  });

  it('is needed: the case fails in a set that has no errata', () => {
    expect(outcomes({ ...subject, vectors: 'another' }, test)).toEqual(onBothEngines(0));
  });

  it('leaves the registers, the memory and the other cycles to be checked', () => {
    const [fetch, ...rest] = test.cycles;
    const spoilt = [
      { ...test, final: { ...test.final, y: 0x55 } },
      { ...test, final: { ...test.final, ram: [...test.final.ram, [0x7777, 1]] } },
      { ...test, cycles: [[0x7777, fetch[1], fetch[2]], ...rest] },
    ] as Case[];
    for (const wrong of spoilt) expect(outcomes(subject, wrong).map(({ passed }) => passed)).toEqual([0, 0]);
  });
});

it('has a case above for every erratum', () => {
  const all = [...vectorSets.values()].flat().map(({ name }) => name);
  expect(new Set(published.map(([name]) => name))).toEqual(new Set(all));
});

it('applies two errata to one case', () => {
  const test = case16({ s: 0x100 }, `${JSR} 1ff:02:dw 202:30:p 202 3010:34:d 3011:12:d`, {
    pc: 0x1234,
    s: 0x1fe,
  });
  const errata = { 'indexed-jump-pointer-vpa': 1, 'jsr-indexed-stack-overrun': 1 };
  expect(outcomes(wdc65816, test)).toEqual(onBothEngines(1, errata));
});

it('leaves alone a case that has been mended', () => {
  const mended = case8({ x: 1 }, '200:b5 201:10 201:10 11:42', { pc: 0x202, a: 0x42 });
  expect(outcomes(wdc65C02, mended)).toEqual(onBothEngines(1));
  const patched = case16({ s: 0x100 }, `${JSR} ff:02:dw 202:30:p 202 3010:34:p 3011:12:p`, {
    pc: 0x1234,
    s: 0x1fe,
  });
  expect(outcomes(wdc65816, patched)).toEqual(onBothEngines(1));
});

it('does not excuse a case that is wrong in another way at the same cycle', () => {
  const stray = case8({ x: 1 }, '200:b5 201:10 77:00 11:42', { pc: 0x202, a: 0x42 });
  expect(outcomes(wdc65C02, stray)).toEqual(onBothEngines(0));
});
