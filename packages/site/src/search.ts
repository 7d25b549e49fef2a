// typedoc's search looks for each word of a query anywhere inside the words of a few fields.
import { hex } from '@cpu65/core';
import type { IndexEvent } from 'typedoc';

/** What a search finds a document by, beside its title. It is kept in the document's front matter as `search`. */
export interface SearchTerms {
  readonly keyword?: string | undefined;
  readonly topics?: string | undefined;
  readonly opcode?: number | undefined;
}

/** Each outweighs typedoc's liking for short names, and the weight after it. */
const FIELD_WEIGHTS = { opcode: 1e9, keyword: 1e6, topics: 1e3 };

/** Any match in the reference comes before any in the guides, and that before any in the API. */
export const Boost = { reference: 1e6, guides: 1e3 };

export function indexSearchTerms({ searchResults, searchFields, searchFieldWeights }: IndexEvent): void {
  Object.assign(searchFieldWeights, FIELD_WEIGHTS);
  searchResults.forEach((result, index) => {
    if (!result.isDocument()) return;
    const { keyword = '', topics = '', opcode } = (result.frontmatter.search ?? {}) as SearchTerms;
    Object.assign(searchFields[index]!, opcode === undefined ? { keyword, topics } : opcodeFields(opcode));
  });
}

/** Its title is not searched, or a mnemonic would find little but its own opcodes. */
function opcodeFields(opcode: number): Record<string, string> {
  const digits = hex(opcode, 2);
  // The index trims a `$` from the start of a word.
  return { name: '', opcode: `_$${digits} 0x${digits}` };
}
