// Pages are Markdown, but whatever comes from a variant goes into blocks of HTML, where Markdown reads nothing into it.
import { hex } from '@cpu65/core';

/** Text that stays text in an element or an attribute. A blank line would end the block of HTML. */
export function plain(text: string): string {
  return String(text).replace(/[&<>"`\r\n]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function code(text: string): string {
  return `<code>${plain(text)}</code>`;
}

export function opcodeText(opcode: number): string {
  return `$${hex(opcode, 2)}`;
}

export function link(html: string, url: string): string {
  return `<a href="${plain(url)}">${html}</a>`;
}

export function paragraph(html: string, className?: string): string {
  return `<p${className ? ` class="${className}"` : ''}>${html}</p>`;
}

/** A fenced block, whose fence is longer than any run of backticks in it. */
export function fence(info: string, text: string): string {
  const ticks = '`'.repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return `${ticks}${info}\n${text.trimEnd()}\n${ticks}`;
}

/** A row of cells of HTML, with any attributes. */
export function row(cells: readonly string[], attributes = ''): string {
  return `<tr${attributes}>${cells.map((cell) => `<td>${cell}</td>`).join('')}</tr>`;
}

export function table(headings: readonly string[], rows: readonly string[], className?: string): string {
  const head = headings.map((heading) => `<th scope="col">${heading}</th>`).join('');
  const attribute = className ? ` class="${className}"` : '';
  return `<table${attribute}><thead><tr>${head}</tr></thead><tbody>${rows.join('')}</tbody></table>`;
}

/** Joins the blocks that are there. */
export function blocks(...parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

/** Blocks, of Markdown or HTML, inside a `div` with these attributes. */
export function division(attributes: string, ...parts: readonly (string | false | undefined)[]): string {
  return blocks(`<div${attributes}>`, ...parts, '</div>');
}

/** Such as `a, b and c`. */
export function listed(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('');
}

/** The items by their keys, in the order in which each key first appears. */
export function grouped<T>(items: readonly T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    groups.set(key, [...(groups.get(key) ?? []), item]);
  }
  return groups;
}
