import type { Family } from '../chips.js';
import { code, link, paragraph, plain } from '../markup.js';
import { instructionUrl } from '../page.js';

/** A word as code, and a link if it is a mnemonic other than the page's `own`. */
export function codeWord({ entries }: Family, word: string, own?: string): string {
  return entries.has(word) && word !== own ? link(code(word), instructionUrl(word)) : code(word);
}

/** Prose as HTML. Backticks mark code, and nothing else in it has a meaning. */
export function proseHtml(family: Family, text: string, own?: string): string {
  return String(text)
    .split(/`([^`]+)`/)
    .map((part, index) => (index % 2 === 1 ? codeWord(family, part, own) : plain(part)))
    .join('');
}

export function proseParagraphs(family: Family, text: string, own?: string): string {
  return text
    .split(/\n\s*\n/)
    .map((part) => paragraph(proseHtml(family, part, own)))
    .join('');
}

/** The site's own Markdown, with a link on each mnemonic that stands alone as code. */
export function withMnemonicLinks({ entries }: Family, markdown: string): string {
  return markdown.replace(/(?<![[`])`(\w+)`/g, (text, word: string) =>
    entries.has(word) ? `[${text}](${instructionUrl(word)})` : text,
  );
}

export function notice(kind: 'note' | 'warning', html: string): string {
  return `<div class="tsd-alert tsd-alert-${kind}" role="note">${paragraph(html)}</div>`;
}
