import type { Variant } from '@cpu65/core';
import { instructionSetOf } from './instruction-set.js';

const sorted = (word: string): string => [...word].sort().join('');

/** The documented mnemonics that `word` could be a slip for: letters swapped, or one wrong, added or left out. */
export function mnemonicsNear(word: string, variant: Variant): string[] {
  const typed = word.toUpperCase();
  if (typed.length > 5) return [];
  const names = [...instructionSetOf(variant)]
    .filter(([name, forms]) => forms[0]!.info.standing === 'documented' && forms[0]!.info.mnemonic === name)
    .map(([name]) => name);
  const swapped = names.filter((name) => sorted(name) === sorted(typed));
  return swapped.length > 0 ? swapped : names.filter((name) => isOneEditApart(name, typed));
}

function isOneEditApart(first: string, second: string): boolean {
  let same = 0;
  while (same < first.length && first[same] === second[same]) same++;
  const skip = (word: string, other: string): string =>
    word.slice(same + (word.length >= other.length ? 1 : 0));
  return skip(first, second) === skip(second, first);
}
