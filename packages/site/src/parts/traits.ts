import { describeTraits } from '@cpu65/tools/reference';
import type { Chip } from '../chips.js';
import { paragraph, plain } from '../markup.js';

/** What a chip has or lacks besides its instructions. Empty for one that is just a 6502, 65C02 or 65816. */
export function traitsHtml({ variant }: Chip): string {
  const items = describeTraits(variant).map((sentence) => `<li>${plain(sentence)}</li>`);
  if (items.length === 0) return '';
  return `${paragraph(`About the ${plain(variant.name)}:`)}<ul>${items.join('')}</ul>`;
}
