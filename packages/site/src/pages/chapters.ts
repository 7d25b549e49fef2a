import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import type { VariantReference } from '@cpu65/tools/reference';
import { styled } from '../markdown.js';
import type { Page } from '../page.js';
import { inSite } from '../paths.js';
import { busTable } from './bus-table.js';
import { exampleBlock } from './example.js';

/** The files of `chapters/` that teach the programming model, in reading order. */
export const CHAPTERS = [
  'flags-and-widths',
  'decimal-mode',
  'multi-precision',
  'stack',
  'memory-map',
  'branches-and-jumps',
  'interrupts',
];

type Sequence = keyof VariantReference['sequences'];

/**
 * A page from `chapters/`. There, a fence marked `asm` and the ids of some variants is an example, whose comments
 * the tests check on those variants; and `<!-- irq cycles -->` stands for the bus tables of that sequence.
 */
export function chapterPage(slug: string, variants: readonly VariantReference[]): Page {
  const [heading, ...lines] = readFileSync(inSite('chapters', `${slug}.md`), 'utf8').split(/\r?\n/);
  const markdown = lines
    .join('\n')
    .replace(/^```asm (\S+)\n([^`]*)```$/gm, (_, cpus: string, source: string) =>
      exampleBlock(source, cpus.split(',')),
    )
    .replace(/<!-- (irq|nmi|reset) cycles -->/g, (_, sequence: Sequence) =>
      sequenceTables(sequence, variants),
    );
  return { slug, title: heading!.replace('# ', ''), markdown };
}

function sequenceTables(sequence: Sequence, variants: readonly VariantReference[]): string {
  const tables = variants.flatMap(({ id, sequences }) => sequences[sequence].map((table) => ({ id, table })));
  const shown = tables.map(({ table }) => {
    const sharing = tables.filter((other) => isDeepStrictEqual(other.table, table));
    return busTable(sharing.map(({ id }) => id).join(', '), table);
  });
  return styled('buses', ...new Set(shown));
}
