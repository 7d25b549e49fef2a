import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { SnapshotError } from '@cpu65/core';
import type { IigsMemory, IigsSnapshot } from '@cpu65/iigs';
import { expect, it } from 'vitest';
import { FRAME, running } from './support.js';

/** Moves most kinds of switch, and folds what it reads of them and of the beam into $030000. */
const BUSY = `
      lda #$18
      sta $C041
      lda #$40
      sta $C02D
      cli
loop: inx
      txa
      and #$0F
      tay
      lda $C080,y
      inc $D000
      txa
      and #$94
      sta $C036
      and #$04
      lsr
      lsr
      tay
      lda $C0E8,y
      txa
      and #$C1
      sta $C029
      sta $E12001
      lda $C600
      adc $C800
      adc $C02F
      adc $D000
      adc $E16000
      adc $030000
      sta $030000
      sta $0400,x
      bra loop
irq:  inc $10
      bit $C047
      bit $CFFF
      rti`;

function busy(options = {}) {
  const gs = running(BUSY, options);
  gs.insertCard(6, { expansionRom: new Uint8Array(0x800).fill(0x33) });
  const timer = gs.timer(() => {
    gs.fastRam[0x11]!++;
    timer.at(gs.ticks + 7001);
  });
  timer.at(5000);
  return gs;
}

const throughJson = (gs: IigsMemory): IigsSnapshot => JSON.parse(JSON.stringify(gs.snapshot()));

it('goes on in another machine exactly as in the first, from any cycle', () => {
  const [first, second] = [busy(), busy()];
  for (let trial = 0; trial < 24; trial++) {
    for (let cycle = 0; cycle <= trial; cycle++) first.cpu.tick();
    second.restore(throughJson(first));
    const end = first.ticks + FRAME / 7;
    first.runUntil(end);
    second.runUntil(end);
    expect(second.snapshot()).toEqual(first.snapshot());
    second.runUntil(end + trial * 1000);
  }
  expect(first.fastRam[0x10]).toBe(3);
});

it('opens a snapshot of format 1, and runs on from it', () => {
  const saved = JSON.parse(
    gunzipSync(readFileSync(new URL('fixtures/format-1.json.gz', import.meta.url))).toString(),
  );
  const gs = busy();
  gs.restore(saved);
  expect(gs.snapshot()).toMatchObject({ ...saved, format: expect.any(Number), cpu: expect.anything() });
  gs.runUntil(3 * FRAME);
  expect([gs.ticks, gs.fastRam[0x10], gs.fastRam[0x11], gs.fastRam[0x030000]]).toEqual([716860, 3, 102, 108]);
});

it('leaves RAM alone if the snapshot has none', () => {
  const gs = busy();
  const saved = gs.snapshot({ ram: false });
  gs.runFrame();
  gs.restore(saved);
  expect([gs.beam.frame, gs.fastRam[0x10]]).toEqual([0, 1]);
});

it.each<[string, (saved: IigsSnapshot) => unknown]>([
  ['should be an object', () => null],
  ['machine should be', ({ cpu }) => cpu],
  ['format 2', (saved) => ({ ...saved, format: 2 })],
  ['a rom01 machine', (saved) => ({ ...saved, revision: 'rom01' })],
  ["0 of the host's timers", (saved) => ({ ...saved, timers: [] })],
  ['ticks should be', (saved) => ({ ...saved, ticks: -1 })],
  ['switches.shadow', (saved) => ({ ...saved, switches: { ...saved.switches, shadow: 256 } })],
  ['128 KiB of fast RAM', (saved) => ({ ...saved, ram: { fast: ['', ''], slow: ['', ''] } })],
  ['ram.slow[1]', (saved) => ({ ...saved, ram: { ...saved.ram, slow: ['', 'AAAA'] } })],
  ['snapshot', (saved) => ({ ...saved, cpu: {} })],
])('refuses a snapshot and changes nothing: %s', (message, damage) => {
  const gs = busy();
  const damaged = damage(gs.snapshot()) as IigsSnapshot;
  gs.runUntil(20_000);
  const before = gs.snapshot();
  expect(() => gs.restore(damaged)).toThrow(SnapshotError);
  expect(() => gs.restore(damaged)).toThrow(message);
  expect(gs.snapshot()).toEqual(before);
});
