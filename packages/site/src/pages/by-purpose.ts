import { purposes } from '@cpu65/tools/reference';
import { about, perChoice, type Chip, type Family } from '../chips.js';
import { blocks, division, link, plain, row, table } from '../markup.js';
import { instructionUrl, type Page } from '../page.js';
import { instructionPage } from './instruction.js';

/** The list of instructions under their purposes, with every mnemonic's page below it. */
export function instructionsPage(family: Family): Page {
  return {
    slug: 'instructions',
    title: 'Instructions by purpose',
    markdown: () => blocks(...purposes.map((purpose) => section(family, purpose))),
    children: [...family.entries.values()].map((entry) => instructionPage(family, entry)),
  };
}

function section(family: Family, purpose: string): string | false {
  const rowsFor = (chip?: Chip): string[] =>
    [...(chip ?? family).entries.values()].flatMap(({ mnemonic, meanings }) =>
      meanings
        .filter((meaning) => meaning.purpose === purpose)
        .map(({ title, flags, variants }) =>
          row([
            link(`<b>${plain(mnemonic)}</b>`, instructionUrl(mnemonic)),
            plain(title),
            [...new Set(flags.map(({ flag }) => flag))].join(''),
            ...(chip ? [] : [plain(variants.label)]),
          ]),
        ),
    );
  const chips = family.chips.filter((chip) => rowsFor(chip).length > 0);
  const tables = perChoice(chips, (chip) =>
    table(['Mnemonic', 'Name', 'Flags', ...(chip ? [] : ['Chips'])], rowsFor(chip)),
  );
  return chips.length > 0 && division(about(chips), `## ${purpose}`, tables);
}
