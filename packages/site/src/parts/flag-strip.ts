import type { FlagEffect } from '@cpu65/tools/reference';
import { isWide, type Chip } from '../chips.js';

const NAMES: Readonly<Record<string, string>> = {
  N: 'negative',
  V: 'overflow',
  '-': 'unused bit',
  B: 'break',
  M: 'accumulator width',
  X: 'index width',
  D: 'decimal mode',
  I: 'interrupt disable',
  Z: 'zero',
  C: 'carry',
  E: 'emulation mode',
};

const OUTCOMES = {
  kept: { mark: '·', words: 'unchanged' },
  varies: { mark: '✓', words: 'may change' },
  set: { mark: '1', words: 'set' },
  cleared: { mark: '0', words: 'cleared' },
};

export function flagLetters(chip: Chip): string {
  return isWide(chip) ? 'NVMXDIZCE' : 'NV-BDIZC';
}

/** What a mnemonic does to each flag, in the order of {@link flagLetters}. */
function outcomesOf(chip: Chip, mnemonic: string): { letter: string; outcome: keyof typeof OUTCOMES }[] {
  const effects = chip.facts.opcodes.flatMap((line): readonly FlagEffect[] =>
    line.mnemonic === mnemonic ? line.flags : [],
  );
  return [...flagLetters(chip)].map((letter) => {
    const [first, ...others] = new Set(
      effects.flatMap(({ flag, effect }) => (flag === letter ? effect : [])),
    );
    return { letter, outcome: others.length > 0 ? 'varies' : (first ?? 'kept') };
  });
}

/** The status register, with a mark under each flag. */
export function flagStrip(chip: Chip, mnemonic: string): string {
  const outcomes = outcomesOf(chip, mnemonic);
  const line = (cell: (letter: string, outcome: keyof typeof OUTCOMES) => string): string =>
    `<tr>${outcomes.map(({ letter, outcome }) => cell(letter, outcome)).join('')}</tr>`;
  const letters = line(
    (letter, outcome) => `<th scope="col" class="${outcome}" title="${NAMES[letter]}">${letter}</th>`,
  );
  const marks = line((_, outcome) => {
    const { mark, words } = OUTCOMES[outcome];
    return `<td class="${outcome}" title="${words}">${mark}</td>`;
  });
  return `<table class="strip" aria-label="Flags ${flagLetters(chip)}">${letters}${marks}</table>`;
}

/** The same on one line, such as `NV····ZC` or `·······0`. */
export function flagSummary(chip: Chip, mnemonic: string): string {
  return outcomesOf(chip, mnemonic)
    .map(({ letter, outcome }) => (outcome === 'varies' ? letter : OUTCOMES[outcome].mark))
    .join('');
}
