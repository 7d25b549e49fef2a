import { about, chipsHaving, perChoice, type Chip, type Family } from '../chips.js';
import { code, link, paragraph, plain, row, table } from '../markup.js';
import { instructionUrl, type Page } from '../page.js';
import { addressingModesPage } from './addressing-modes.js';
import { instructionsPage } from './by-purpose.js';
import { cardPage } from './card.js';
import { chapterPage, CHAPTERS } from './chapters.js';
import { differencesPage } from './differences.js';
import { matrixHtml, matrixPage } from './matrix.js';

/** The whole reference: its front page, with all the others below it. */
export function referencePages(family: Family): Page {
  const children = [
    instructionsPage(family),
    matricesPage(family),
    cardsPage(family),
    addressingModesPage(family),
    ...CHAPTERS.map((slug) => chapterPage(family, slug)),
    differencesPage(family),
    chapterPage(family, 'mistakes'),
    chapterPage(family, 'notation'),
  ];
  const front = chapterPage(family, 'index');
  const contents = `<ul>${children.map((page) => `<li>${linkTo(page)}</li>`).join('')}</ul>`;
  const markdown = (): string =>
    front.markdown().replace(/<!-- (contents|mnemonics) -->/g, (_, name) => {
      return name === 'contents' ? contents : mnemonicList(family);
    });
  return { ...front, markdown, children };
}

function linkTo({ title, slug }: Page): string {
  return link(plain(title), `${slug}.html`);
}

function mnemonicList(family: Family): string {
  const links = [...family.entries.values()].map(({ mnemonic, meanings }) => {
    const attributes = `title="${plain(meanings[0]!.title)}"${about(chipsHaving(family, mnemonic))}`;
    return `<a href="${instructionUrl(mnemonic)}" ${attributes}>${plain(mnemonic)}</a>`;
  });
  return paragraph(links.join(' '), 'mnemonics');
}

function chipTable(heading: string, chips: readonly Chip[], pages: readonly Page[]): string {
  const rows = chips.map((chip, index) => {
    const { id, aliases, opcodes } = chip.facts;
    const documented = opcodes.filter(({ standing }) => standing === 'documented').length;
    return row(
      [linkTo(pages[index]!), [id, ...aliases].map(code).join(', '), String(documented)],
      about([chip]),
    );
  });
  return table([heading, 'Id and aliases', 'Documented opcodes'], rows);
}

function matricesPage({ chips }: Family): Page {
  const children = chips.map(matrixPage);
  return {
    slug: 'matrices',
    title: 'Opcode matrices',
    topics: 'matrix table',
    markdown: () =>
      perChoice(chips, (chip) => (chip ? matrixHtml(chip) : chipTable('Matrix', chips, children))),
    children,
  };
}

function cardsPage({ chips }: Family): Page {
  const children = chips.map(cardPage);
  const introduction =
    'Each card has every opcode of one chip, and prints on one sheet of A4 or Letter paper.';
  return {
    slug: 'cards',
    title: 'Printable cards',
    topics: 'print cheat sheet',
    markdown: () => paragraph(introduction) + chipTable('Card', chips, children),
    children,
  };
}
