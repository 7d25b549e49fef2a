import { hex } from '@cpu65/core';

/** Text that neither Markdown nor HTML will read anything into. */
export function plain(text: string): string {
  return text.replace(/[&<>"|*_[\]\\`]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function code(text: string): string {
  return `\`${text}\``;
}

export function opcodeText(opcode: number): string {
  return `$${hex(opcode, 2)}`;
}

export function link(markdown: string, url: string): string {
  return `[${markdown}](${url})`;
}

export function fence(info: string, text: string): string {
  return `\`\`\`${info}\n${text.trimEnd()}\n\`\`\``;
}

/** A table whose cells are Markdown. */
export function table(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [headings, headings.map(() => '---'), ...rows].map(line).join('\n');
}

/** Joins the blocks that are there. */
export function blocks(...parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

/** Blocks inside an element that the style sheet knows. */
export function styled(className: string, ...parts: readonly string[]): string {
  return blocks(`<div class="${className}">`, ...parts, '</div>');
}
