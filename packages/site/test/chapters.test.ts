import { readdirSync } from 'node:fs';
import { createContainer } from '@cpu65/cli';
import { variants } from '@cpu65/core/container';
import { listInstructions } from '@cpu65/tools/reference';
import { describe, expect, it } from 'vitest';
import { checkClaims } from '../../../test-support/claims.js';
import { dataModes } from '../src/modes/data-modes.js';
import { jumpModes } from '../src/modes/jump-modes.js';
import { addressingModesPage } from '../src/pages/addressing-modes.js';
import { chapterPage } from '../src/pages/chapters.js';
import { inSite } from '../src/paths.js';

const container = await createContainer();
const entries = listInstructions();
const slugs = readdirSync(inSite('chapters')).map((file) => file.replace('.md', ''));
const pages = [...slugs.map((slug) => chapterPage(slug, [])), addressingModesPage(entries)];

describe.each(pages.filter(({ slug }) => slug !== 'index'))('$title', ({ markdown }) => {
  it('has examples that do what their comments say, on each variant they name', () => {
    const examples = [...markdown.matchAll(/^```asm(.*)\n([^`]*)```/gm)];
    expect(examples.length).toBeGreaterThan(0);
    for (const [, cpus, source] of examples) {
      for (const id of cpus!.trim().split(',')) {
        const { claims, faults } = checkClaims(source!, variants.find(container, id));
        expect(faults, `${id}\n${source}`).toEqual([]);
        expect(claims).toBeGreaterThan(0);
      }
    }
  });
});

it('describes each addressing mode of the family once', () => {
  const inUse = new Set(entries.flatMap(({ rows }) => rows.map(({ mode }) => mode)));
  expect([...dataModes, ...jumpModes].flatMap(({ names }) => names).sort()).toEqual([...inUse].sort());
});
