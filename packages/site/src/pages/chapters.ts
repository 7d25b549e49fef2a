import { readFileSync } from 'node:fs';
import type { VariantReference } from '@cpu65/tools/reference';
import { about, chipsWithIds, perChoice, type Chip, type Family } from '../chips.js';
import { blocks, division, fence } from '../markup.js';
import type { Page } from '../page.js';
import { busTables } from '../parts/bus-table.js';
import { playgroundLink } from '../parts/example.js';
import { withMnemonicLinks } from '../parts/prose.js';
import { inSite } from '../paths.js';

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
 * A page from `chapters/`. There:
 * - a fence marked `asm` and the ids of some variants is an example, whose comments the tests check on those variants;
 * - what lies between `<!-- on 6502,2A03 -->` and `<!-- end -->` is hidden while another kind of chip is chosen;
 * - `<!-- irq cycles -->` stands for the bus tables of that sequence;
 * - `<!-- search: words -->` gives the words that a search finds the page by.
 */
export function chapterPage(family: Family, slug: string): Page {
  const [heading, ...lines] = readFileSync(inSite('chapters', `${slug}.md`), 'utf8').split(/\r?\n/);
  const text = lines.join('\n');
  const ofKinds = (kinds: string): Chip[] =>
    family.chips.filter(({ kind }) => kinds.split(',').includes(kind));
  return {
    slug,
    title: heading!.replace('# ', ''),
    topics: /<!-- search: (.*) -->/.exec(text)?.[1],
    markdown: () =>
      withMnemonicLinks(family, text)
        .replace(/<!-- on (\S+) -->([^]*?)<!-- end -->/g, (_, kinds: string, part: string) =>
          division(about(ofKinds(kinds)), part),
        )
        .replace(/^```asm (\S+)\n([^`]*)```$/gm, (_, ids: string, source: string) =>
          exampleBlock(family, source, ids.split(',')),
        )
        .replace(/<!-- (irq|nmi|reset) cycles -->/g, (_, sequence: Sequence) => {
          const tables = busTables(family.chips, ({ facts }) => facts.sequences[sequence]);
          return `<details class="fold"><summary>Bus cycles</summary>${tables}</details>`;
        }),
  };
}

/** An example that was written for the variants with these ids. It is also shown for others of their kinds. */
export function exampleBlock(family: Family, source: string, ids: readonly string[]): string {
  const named = chipsWithIds(family.chips, ids);
  const alike = family.chips.filter((chip) => named.some(({ kind }) => kind === chip.kind));
  const links = perChoice(alike, (chip) =>
    playgroundLink(source, chip && named.includes(chip) ? [chip] : named),
  );
  return division(about(alike), blocks(fence('asm', source), links));
}
