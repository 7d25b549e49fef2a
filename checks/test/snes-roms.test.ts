import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { repository } from '../../scripts/packages.js';

const folder = mkdtempSync(join(tmpdir(), 'cpu65-roms-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Writes a ROM that sets the backdrop and stops. */
function writeRom(name: string, low: number, high: number) {
  const rom = new Uint8Array(0x8000);
  rom.set([0xa9, low, 0x8d, 0x22, 0x21, 0xa9, high, 0x8d, 0x22, 0x21, 0xdb]);
  rom.set([0x00, 0x80], 0x7ffc);
  writeFileSync(join(folder, name), rom);
}

it("the command for SNES test ROMs gives each ROM's verdict", () => {
  writeRom('blue.sfc', 0x00, 0x7c);
  writeRom('dumped.sfc', 0x00, 0x7c);
  writeFileSync(join(folder, 'dumped.ufo'), Uint8Array.of(1));
  writeRom('green.smc', 0xe0, 0x03);
  writeRom('red.sfc', 0x1f, 0x00);
  const script = join(repository, 'scripts/snes-roms.js');
  const { status, stdout } = spawnSync(process.execPath, [script, folder], { encoding: 'utf8' });
  expect(stdout.replace(/ +\(.*/g, '').split('\n')).toEqual([
    'pass  blue.sfc',
    'FAIL  dumped.sfc',
    'none  green.smc',
    'FAIL  red.sfc',
    '1 passed, 2 failed, 1 gave no verdict',
    '',
  ]);
  expect(status).toBe(1);
});
