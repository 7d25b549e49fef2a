import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Subject } from '@cpu65/conformance';
import { conform } from '@cpu65/conformance/node';
import { afterAll, describe, expect, it } from 'vitest';
import { case8, inx, inx16 } from './support/cases.ts';
import { family, mos6502, wdc65816, wdc65C02 } from './support/family.ts';

const scratch = mkdtempSync(join(tmpdir(), 'cpu65-'));
afterAll(() => rmSync(scratch, { recursive: true }));

function folderWith(files: Record<string, string | Uint8Array>) {
  const root = mkdtempSync(join(scratch, 'vectors-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return root;
}

const list = (...cases: object[]) => JSON.stringify(cases);
const run = (path: string, subjects: Subject | Subject[] = family) => conform(path, subjects, { runs: 1 });

/** `cpu suite passed/cases` for what went through step(). */
async function stepped(...args: Parameters<typeof run>) {
  const { results } = await run(...args);
  return results
    .filter(({ engine }) => engine === 'step')
    .map(({ cpu, suite, passed, cases }) => `${cpu} ${suite} ${passed}/${cases}`);
}

const store = case8({ a: 7 }, '200:9d 201:10 202:30 202:30 3010:07:w', { pc: 0x203 });

describe('a public checkout', () => {
  const root = folderWith({
    '65x02/6502/v1/e8.json': list(inx, inx),
    '65x02/6502/README.md': 'text',
    '65x02/wdc65c02/v1/9d.json': list(store),
    '65x02/wdc65c02/v1/cb.json': '',
    '65x02/wdc65c02/v1/db.json.gz': gzipSync('[]'),
    '65816-main/v1/e8.e.json': list(inx16),
    'spc700/v1/00.json': 'of another family',
  });

  it('is run from its root, each set by the CPU of its name', async () => {
    expect(await stepped(root)).toEqual(['6502 opcodes 2/2', 'wdc65c02 opcodes 1/1', '65816 opcodes 1/1']);
  });

  it('has its empty files and foreign folders noted, and passes', async () => {
    const { ok, notes } = await run(root);
    expect(ok).toBe(true);
    expect(notes.join('\n')).toMatch(
      /spc700.v1 was not run.*\n.*cb.json has no cases\n.*db.json.gz has no cases$/,
    );
  });

  it.each(['65x02/wdc65c02', '65x02/wdc65c02/v1', '65x02/wdc65c02/v1/', '65x02/wdc65c02/v1/9d.json'])(
    'is run from %s',
    async (part) => {
      expect(await stepped(join(root, part))).toEqual(['wdc65c02 opcodes 1/1']);
    },
  );

  it('gives a chosen CPU only its own set', async () => {
    expect(await stepped(root, wdc65816)).toEqual(['65816 opcodes 1/1']);
  });

  it("runs a chosen CPU against another's folder, with that folder's errata", async () => {
    expect(await stepped(join(root, '65x02/wdc65c02'), { ...wdc65C02, id: 'mine', aliases: [] })).toEqual([
      'mine opcodes 1/1',
    ]);
    expect(await stepped(join(root, '65x02/wdc65c02'), mos6502)).toEqual(['6502 opcodes 1/1']);
  });

  it('lends a set to a CPU that has none', async () => {
    const { notes } = await run(root, { ...mos6502, id: 'mine', aliases: [], vectors: '6502' });
    expect(notes).toEqual(['mine ran the vectors of 6502']);
  });

  it('counts the files that a filter leaves out', async () => {
    const { notes } = await conform(root, wdc65C02, { runs: 1, filter: (file) => file.endsWith('9d.json') });
    expect(notes).toEqual(['the filter left out 2 of 3 files']);
  });
});

it("takes a folder with no telling name for the chosen CPU's own", async () => {
  const folder = folderWith({ 'v1/9d.json': list(store) });
  expect(await stepped(folder, wdc65C02)).toEqual(['wdc65c02 opcodes 1/1']);
  await expect(run(folder)).rejects.toThrow(/no cases found in .*choose the CPU/);
});

it('reads files however they were saved, and each of them once', async () => {
  const text = JSON.stringify([inx], undefined, '\t').replaceAll('\n', '\r\n');
  const folder = folderWith({
    'nmos/E8.JSON': `\ufeff${text}`,
    'nmos/e9.json': Buffer.from(`\ufeff${text}`, 'utf16le'),
    'nmos/ea.json.gz': text,
    'nmos/eb.json': text,
    'nmos/eb.json.gz': gzipSync(text),
  });
  expect(await stepped(folder)).toEqual(['6502 opcodes 4/4']);
});

it('names each damaged file, runs the rest, and does not pass', async () => {
  const folder = folderWith({
    '6502/00.json': list(inx).slice(0, -9),
    '6502/01.json.gz': gzipSync(list(inx)).subarray(0, 40),
    '6502/02.json': list({ ...inx, name: 5 }),
    '6502/e8.json': list(inx),
  });
  const { ok, unreadable, results } = await run(folder);
  expect([ok, results[0].passed]).toEqual([false, 1]);
  expect(unreadable.map(({ file, cause }) => `${file} ${cause}`)).toEqual([
    expect.stringMatching(/00.json not valid JSON/),
    expect.stringMatching(/01.json.gz damaged gzip data/),
    expect.stringMatching(/02.json case 1: name is 5/),
  ]);
});

it.each([
  ['a missing folder', () => join(scratch, 'missing'), /missing: no such file or directory/],
  ['an empty folder', () => folderWith({}), /no cases found/],
  ['only empty files', () => folderWith({ '6502/cb.json': '[]' }), /no cases found/],
  [
    "only another CPU's set",
    () => folderWith({ 'nes6502/e8.json': list(inx) }),
    /has vectors for nes6502, not 6502/,
  ],
])('refuses %s', async (_, path, message) => {
  await expect(run(path(), mos6502)).rejects.toThrow(message);
});

describe('a recording', () => {
  const [READ, SYNC, CONTENDED] = [0x01, 0x02, 0x20];
  const initial = { pc: 0x200, s: 0xfd, a: 7, x: 0, y: 0, p: 0x24 };

  /** The chip runs STA $10. */
  async function replay(write: number[], changes = {}) {
    const entry = {
      file: 'chip.bin',
      variant: '6502',
      cycles: 3,
      initial,
      final: { ...initial, pc: 0x202 },
      ...changes,
    };
    const bytes = Uint8Array.from([0x85, READ | SYNC, 0x10, READ, ...write]);
    const { results } = await run(
      folderWith({ 'captures/index.json': list(entry), 'captures/chip.bin': bytes }),
    );
    return results
      .filter(({ suite }) => suite === 'recordings')
      .map(({ failures }) => failures[0]?.problems[0]);
  }

  it.each([
    ['passes as recorded', [7, 0], {}, undefined],
    ['ignores data that something else drove', [9, CONTENDED], {}, undefined],
    ['fails on other data', [9, 0], {}, 'cycle 2 differs'],
    ['fails on another direction', [7, READ], {}, 'cycle 2 differs'],
    ['fails on SYNC', [7, SYNC], {}, 'cycle 2 differs'],
    ['fails on the final registers', [7, 0], { final: initial }, 'PC is $0202, expected $0200'],
  ])('%s, through all three engines', async (_, write, changes, problem) => {
    expect(await replay(write, changes)).toEqual([problem, problem, problem]);
  });

  it('is refused when it is cut short', async () => {
    await expect(replay([])).rejects.toThrow('chip.bin: it holds 2 cycles, but its index says 3');
  });

  it("fails when a 65816 reads one address twice and the chip's bytes differ", async () => {
    const registers = { ...initial, s: 0x1fd, p: 0x34, d: 0, dbr: 0, pbr: 0, e: 1 };
    const load = (value: number) => [0xa5, 0x0f, 0x10, 0x0b, value, 0x0d];
    const entry = {
      file: 'chip.bin',
      cycles: 6,
      capturedBits: 0xfff,
      events: [],
      interruptEntryCycles: [],
      initial: registers,
      final: registers,
    };
    const folder = folderWith({
      'captures/index.json': list(entry),
      'captures/chip.bin': Uint8Array.from([...load(1), ...load(2)]),
    });
    const [{ failures }] = (await run(folder)).results;
    expect(failures[0].problems).toEqual(['cycle 5 reads $000010, which holds $01, but the chip read $02']);
  });
});
