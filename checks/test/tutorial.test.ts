// Follows docs/tutorial.md in an empty folder, with this checkout's packages standing in for the install.
import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { repository } from '../../scripts/packages.js';
import { falseClaims } from './support/modules.js';
import { runShell } from './support/run.js';
import { INSTALLING_PAGE, samplesIn, TUTORIAL_PAGE } from './support/samples.js';

const folder = mkdtempSync(join(tmpdir(), 'cpu65-tutorial-'));
afterAll(() => rmSync(folder, { recursive: true }));

const blocks = (language: string, page = TUTORIAL_PAGE) =>
  samplesIn(page)
    .filter((sample) => sample.language === language)
    .map(({ code }) => code.replaceAll("'cpu65/", "'@cpu65/"));
const [install, compare] = blocks('sh');
const machine = blocks('js').slice(0, -1).join('\n');

beforeAll(() => {
  symlinkSync(join(repository, 'node_modules'), join(folder, 'node_modules'));
  writeFileSync(join(folder, 'program.s'), blocks('asm')[0]);
  writeFileSync(join(folder, 'other.mjs'), blocks('js').at(-1));
});

function comparison(source: string) {
  writeFileSync(join(folder, 'machine.mjs'), source);
  const script = `source checks/test/support/stand-ins.sh\ncd "$TMPDIR"\n${compare.trim()} || true`;
  return runShell(script, repository, { TMPDIR: folder });
}

it('installs with commands that the test of installs runs', () => {
  const tried = blocks('sh', INSTALLING_PAGE).join('').split('\n');
  const commands = install.replace(' jsnes@3', '').match(/^npm .*/gm);
  expect(tried).toEqual(expect.arrayContaining(commands));
});

it('prints what it says', async () => {
  const inFolder = `process.chdir(${JSON.stringify(folder)});`;
  expect(await falseClaims(inFolder + machine, join(folder, 'claims.mjs'))).toEqual([]);
});

it('finds the difference that it shows, and none with a 2A03', async () => {
  expect(await comparison(machine)).toContain(blocks('text')[0].replace('...\n', ''));
  expect(await comparison(machine.replaceAll('Mos6502', 'Ricoh2A03'))).toContain('The logs agree for 80');
});
