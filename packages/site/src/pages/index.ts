import type { Variant } from '@cpu65/core';
import { listInstructions, type VariantReference } from '@cpu65/tools/reference';
import { code, link, plain, table } from '../markdown.js';
import { instructionUrl, type Page } from '../page.js';
import { addressingModesPage } from './addressing-modes.js';
import { instructionsPage } from './by-purpose.js';
import { chapterPage, CHAPTERS } from './chapters.js';
import { differencesPage } from './differences.js';
import { matrixPage } from './matrix.js';

/** The whole reference: its front page, with all the others below it. */
export function referencePages(variants: readonly Variant[], facts: readonly VariantReference[]): Page {
  const entries = listInstructions({ variants });
  const children = [
    instructionsPage(entries),
    matricesPage(facts),
    addressingModesPage(entries),
    ...CHAPTERS.map((slug) => chapterPage(slug, facts)),
    differencesPage(variants),
    chapterPage('mistakes', facts),
  ];
  const front = chapterPage('index', facts);
  const markdown = front.markdown
    .replace('<!-- contents -->', () => children.map((page) => `- ${linkTo(page)}`).join('\n'))
    .replace('<!-- mnemonics -->', () => entries.map(({ mnemonic }) => code(mnemonic)).join(' '));
  return withMnemonicLinks(
    { ...front, markdown, children },
    new Set(entries.map(({ mnemonic }) => mnemonic)),
  );
}

function linkTo({ title, slug }: Page): string {
  return link(plain(title), `${slug}.html`);
}

function matricesPage(facts: readonly VariantReference[]): Page {
  const children = facts.map(matrixPage);
  const rows = facts.map(({ id, aliases, opcodes }, index) => [
    linkTo(children[index]!),
    [id, ...aliases].map(code).join(', '),
    String(opcodes.filter(({ standing }) => standing === 'documented').length),
  ]);
  const markdown = table(['Matrix', 'Id and aliases', 'Documented opcodes'], rows);
  return { slug: 'matrices', title: 'Opcode matrices', markdown, children };
}

/** Turns each mnemonic that stands alone as code into a link to its page. */
function withMnemonicLinks(page: Page, mnemonics: ReadonlySet<string>): Page {
  const markdown = page.markdown.replace(/(?<![[`])`(\w+)`/g, (text, word: string) =>
    mnemonics.has(word) && instructionUrl(word) !== `${page.slug}.html`
      ? link(text, instructionUrl(word))
      : text,
  );
  return { ...page, markdown, children: page.children?.map((child) => withMnemonicLinks(child, mnemonics)) };
}
