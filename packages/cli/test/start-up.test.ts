import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';

const bundle = new URL('../dist/bundle.js', import.meta.url);

it.each([
  ['6502', '6502'],
  ['6510', '6502'],
  ['65816', '65816'],
])('a run on the %s loads the engine of the %s, and no other', (cpu, engine) => {
  const script = `
    import { createRequire } from 'node:module';
    import { main } from '${bundle}';
    await main(['run', '-e', 'here: jmp here', '--cpu', '${cpu}']);
    console.log(Object.keys(createRequire('${bundle}').cache).join());`;
  const loaded = execFileSync(process.execPath, ['--input-type=module', '-e', script], { stdio: 'pipe' });
  expect(String(loaded).match(/(?<=bundle-engine-)\w+/g)).toEqual([engine]);
});
