import { execFileSync } from 'node:child_process';
import { mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, it } from 'vitest';
import { describeWithProgram } from '../../test-support/needs.js';
import { bundleClass } from '../dist/bundle.js';
import { BUNDLES } from '../dist/costs.js';
import { builtFile } from '../dist/hosts.js';
import { startContender } from '../dist/measure.js';
import { BATCHED } from '../dist/peers.js';
import { geometricMean, median, spread } from '../dist/statistics.js';
import { buildWorkloads } from '../dist/workloads.js';

const folder = mkdtempSync(join(tmpdir(), 'cpu65-bench-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

describe.each(BUNDLES)('the bundle of $name', ({ name, from, kilobytes }) => {
  it('is small, and holds neither inversify nor the compiler nor the definitions', async () => {
    const { code, modules } = await bundleClass(name, from);
    expect(gzipSync(code).length).toBeLessThanOrEqual(kilobytes * 1000);
    expect(modules.filter((id) => /engines\//.test(id))).toHaveLength(1);
    expect(modules.filter((id) => /node_modules|compiler|definition/.test(id))).toEqual([]);
    expect(code).not.toMatch(/\b(eval|Function)\(/);
  });
});

// V8 never optimises a function of more than 61,440 bytes, and run() would then be twenty times slower.
it.each([
  ['nmos6502', 'Mos6502'],
  ['cmos65c02', 'Wdc65C02'],
  ['w65816', 'Wdc65816'],
])('keeps the run loop of %s well within the size that V8 optimises', (from, name) => {
  const script = `import { ${name} as Cpu } from '@cpu65/${from}'; new Cpu({ read: () => 0xea, write() {} }).run(1);`;
  const flags = ['--print-bytecode', '--print-bytecode-filter=run', '--input-type=module', '-e', script];
  const listing = join(folder, 'bytecode.txt');
  // V8 does not wait for a pipe to take its listing.
  execFileSync(process.execPath, flags, { stdio: ['ignore', openSync(listing, 'w'), 'inherit'] });
  const lengths = [...readFileSync(listing, 'latin1').matchAll(/Bytecode length: (\d+)/g)].map(
    (match) => +match[1],
  );
  expect(Math.max(...lengths)).toBeGreaterThan(10_000);
  expect(Math.max(...lengths)).toBeLessThan(52_000);
});

it('summarises samples', () => {
  expect([median([9, 1, 4]), median([9, 1, 4, 2]), spread([9, 1, 4])]).toEqual([4, 3, 2]);
  expect(geometricMean([2, 8])).toBeCloseTo(4);
});

describeWithProgram('cl65', 'the workloads', () => {
  const trial = { drive: 'run', condition: 'warm', warmUp: 1 };

  it('compute what their models do, on our CPUs and on the baseline', async () => {
    for (const workload of buildWorkloads(folder)) {
      for (const core of workload.addressBits === 24 ? ['65816'] : ['6502', 'wdc65c02', BATCHED]) {
        expect(
          (await startContender({ ...trial, core, workload })).check(),
          `${workload.name} on ${core}`,
        ).toBe(true);
      }
    }
  });

  it('expose a core that computes something else', async () => {
    const workload = buildWorkloads(folder).find(({ name }) => name === 'bignum');
    expect((await startContender({ ...trial, core: 'nes6502', workload })).check()).toBe(false);
  });

  it('run on a core given by path', () => {
    const adapter = join(folder, 'idle.mjs');
    writeFileSync(
      adapter,
      "export default { name: 'idle', addressBits: 24, start: () => (cycles) => cycles };",
    );
    const flags = ['--only', 'import', '--rounds', '1', '--milliseconds', '1', '--json', '--core', adapter];
    const [idle] = JSON.parse(
      execFileSync(process.execPath, [builtFile('main.js'), ...flags], { encoding: 'utf8' }),
    ).cases;
    expect(idle.title).toBe('idle');
    expect(
      idle.workloads.map(({ name, subject, baseline }) => [name, subject.correct, baseline.correct]),
    ).toEqual([
      ['matrix', false, true],
      ['banks', false, true],
      ['ledger', false, true],
    ]);
  });
});
