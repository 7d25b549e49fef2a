import type { Variant } from '@cpu65/core';

const documented = new WeakMap<Variant, readonly string[]>();

const sorted = (word: string): string => [...word].sort().join('');

/** The documented mnemonics that `word` could be a slip for: letters swapped, or one wrong, added or left out. */
export function mnemonicsNear(word: string, variant: Variant): string[] {
  const typed = word.toUpperCase();
  if (typed.length > 5) return [];
  if (!documented.has(variant)) documented.set(variant, documentedMnemonics(variant));
  const names = documented.get(variant)!;
  const letters = sorted(typed);
  const swapped = names.filter((name) => name.length === typed.length && sorted(name) === letters);
  return swapped.length > 0 ? swapped : names.filter((name) => isOneEditApart(name, typed));
}

function documentedMnemonics({ opcodes }: Variant): string[] {
  return [
    ...new Set(opcodes.filter(({ standing }) => standing === 'documented').map(({ mnemonic }) => mnemonic)),
  ];
}

function isOneEditApart(first: string, second: string): boolean {
  let same = 0;
  while (same < first.length && first[same] === second[same]) same++;
  const skip = (word: string, other: string): string =>
    word.slice(same + (word.length >= other.length ? 1 : 0));
  return skip(first, second) === skip(second, first);
}
