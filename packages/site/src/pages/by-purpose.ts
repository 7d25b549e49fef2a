import { purposes, type InstructionReference } from '@cpu65/tools/reference';
import { blocks, link, plain, table } from '../markdown.js';
import { instructionUrl, type Page } from '../page.js';
import { instructionPage } from './instruction.js';

/** The list of instructions under their purposes, with every mnemonic's page below it. */
export function instructionsPage(entries: readonly InstructionReference[]): Page {
  const meanings = entries.flatMap(({ mnemonic, meanings }) => meanings.map((it) => ({ mnemonic, ...it })));
  const sections = purposes.map((purpose) => {
    const rows = meanings
      .filter((meaning) => meaning.purpose === purpose)
      .map(({ mnemonic, title, flags, variants }) => [
        link(`**${plain(mnemonic)}**`, instructionUrl(mnemonic)),
        plain(title),
        [...new Set(flags.map(({ flag }) => flag))].join('\u00a0'),
        plain(variants.label),
      ]);
    return rows.length > 0 && blocks(`## ${purpose}`, table(['Mnemonic', 'Does', 'Flags', 'Variants'], rows));
  });
  return {
    slug: 'instructions',
    title: 'Instructions by purpose',
    markdown: blocks(...sections),
    children: entries.map(instructionPage),
  };
}
