import { readdirSync, readFileSync } from 'node:fs';
import { createContainer } from '@cpu65/cli';
import { variants } from '@cpu65/core/container';
import { describe, expect, it } from 'vitest';
import { checkClaims } from '../../../test-support/claims.js';
import { allModes } from '../src/modes/index.js';
import { inSite } from '../src/paths.js';

const container = await createContainer();

function expectTrue(source: string, ids: readonly string[]) {
  for (const id of ids) {
    const { claims, faults } = checkClaims(source, variants.find(container, id));
    expect(faults, `${id}\n${source}`).toEqual([]);
    expect(claims).toBeGreaterThan(0);
  }
}

describe.each(readdirSync(inSite('chapters')).filter((file) => !/^(index|notation)/.test(file)))(
  '%s',
  (file) => {
    it('has examples that do what their comments say, on each variant they name', () => {
      const examples = [
        ...readFileSync(inSite('chapters', file), 'utf8').matchAll(/^```asm(.*)\n([^`]*)```/gm),
      ];
      expect(examples.length).toBeGreaterThan(0);
      for (const [, ids, source] of examples) expectTrue(source!, ids!.trim().split(','));
    });
  },
);

describe('the addressing modes', () => {
  it('have examples that do what their comments say', () => {
    const examples = allModes.flatMap(({ example }) => example ?? []);
    expect(examples.length).toBeGreaterThan(0);
    for (const { lines, cpus } of examples) expectTrue(`${lines.join('\n')}\ndone: jmp done`, cpus);
  });

  it('are each described once', () => {
    const inUse = variants.all(container).flatMap(({ opcodes }) => opcodes.map(({ mode }) => mode.name));
    expect(allModes.flatMap(({ names }) => names).sort()).toEqual([...new Set(inUse)].sort());
  });
});
