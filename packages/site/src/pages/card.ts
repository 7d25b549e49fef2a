import { hex } from '@cpu65/core';
import type { InstructionReference, OpcodeReference } from '@cpu65/tools/reference';
import { isWide, type Chip } from '../chips.js';
import { link, paragraph, plain } from '../markup.js';
import { instructionUrl, type Page } from '../page.js';
import { costsOf } from '../parts/costs.js';
import { flagLetters, flagSummary } from '../parts/flag-strip.js';
import { inReadingOrder } from '../parts/opcode-table.js';

/** A card has no room for conditions, so a letter stands for each. Any other condition takes a capital. */
const LETTERS: Readonly<Record<string, string>> = {
  'M=0': 'm',
  'X=0': 'x',
  'E=0': 'n',
  'page crossed': 'p',
  'page crossed or X=0': 'i',
  'page crossed and E=1': 'e',
  'decimal mode': 'd',
  'low byte of D is not 0': 'w',
  taken: 't',
  'taken across a page': 'b',
  'taken across a page and E=1': 'b',
};

type Letters = ReadonlyMap<string, string>;

/** All of a chip's instructions, laid out to print on one sheet. */
export function cardPage(chip: Chip): Page {
  return {
    slug: `card-${chip.token}`,
    title: `${chip.variant.name} reference card`,
    chips: [chip],
    hasFixedChips: true,
    markdown() {
      const letters = lettersOf(chip);
      const entries = [...chip.entries.values()].map((entry) => entryHtml(chip, entry, letters));
      return `${paragraph(legend(chip, letters), 'card-legend')}<div class="card">${entries.join('')}</div>`;
    },
  };
}

function lettersOf({ facts }: Chip): Letters {
  const costs = facts.opcodes.flatMap((line) => [...costsOf(line, 'bytes'), ...costsOf(line, 'cycles')]);
  const conditions = [...new Set(costs.map(({ when }) => when))];
  const others = conditions.filter((when) => !Object.hasOwn(LETTERS, when));
  return new Map(
    conditions.map((when) => [
      when,
      others.includes(when) ? (others.indexOf(when) + 10).toString(36).toUpperCase() : LETTERS[when]!,
    ]),
  );
}

function legend(chip: Chip, letters: Letters): string {
  const costs = [...letters].map(([when, letter]) => `<b>${letter}</b>&nbsp;+1 if ${plain(when)}`).sort();
  const has = (standing: string): boolean => chip.facts.opcodes.some((line) => line.standing === standing);
  return [
    'Each line gives the opcode, the syntax, the bytes and the cycles.',
    `$nn is one byte: as an address, it is in the ${isWide(chip) ? 'direct' : 'zero'} page.`,
    `Extra costs: ${costs.join('; ')}.`,
    isWide(chip) && '2m is twice m.',
    `The flags are ${flagLetters(chip)}: a letter may change, 0 is cleared, 1 is set, and · is unchanged.`,
    has('undocumented') && '<i>Italics</i> are undocumented.',
    has('unstable') && 'A * is unstable.',
    chip.facts.opcodes.some(({ flow }) => flow === 'repeat') && 'The cycles of a block move are per byte.',
  ]
    .filter(Boolean)
    .join(' ');
}

function entryHtml(chip: Chip, { mnemonic, meanings, rows }: InstructionReference, letters: Letters): string {
  const name = link(`<b>${plain(mnemonic)}</b>`, instructionUrl(mnemonic, undefined, chip));
  const heading = `<p>${name}<span>${plain(meanings[0]!.title)}</span><code>${flagSummary(chip, mnemonic)}</code></p>`;
  const lines = inReadingOrder(rows).map(({ opcode }) => lineHtml(chip.facts.opcodes[opcode]!, letters));
  return `<div>${heading}${lines.join('')}</div>`;
}

function lineHtml(line: OpcodeReference, letters: Letters): string {
  const { opcode, syntax, standing, locksUp } = line;
  const figure = (unit: 'bytes' | 'cycles'): string =>
    line[unit] +
    costsOf(line, unit)
      .map(
        ({ amount, when }) =>
          `${amount < 0 ? '-' : '+'}${Math.abs(amount) === 1 ? '' : Math.abs(amount)}${letters.get(when)}`,
      )
      .join('');
  const cells = [
    hex(opcode, 2),
    plain(syntax) + (standing === 'unstable' ? '*' : ''),
    figure('bytes'),
    locksUp ? '–' : figure('cycles'),
  ];
  const className = standing === 'documented' ? 'line' : 'line unofficial';
  return `<div class="${className}">${cells.map((cell) => `<span>${cell}</span>`).join(' ')}</div>`;
}
