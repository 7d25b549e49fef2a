import { hex } from '@cpu65/core';
import type { OpcodeReference } from '@cpu65/tools/reference';
import { isWide, type Chip } from '../chips.js';
import { opcodeText, paragraph, plain } from '../markup.js';
import { instructionUrl, type Page } from '../page.js';
import { traitsHtml } from '../parts/traits.js';

const DIGITS = Array.from({ length: 16 }, (_, digit) => digit);

const LEGEND =
  'The row is the high digit of the opcode, and the column is its low digit. Each cell gives the mnemonic, the ' +
  'addressing mode, and bytes / cycles, with + where it can take more. ' +
  '<span class="mark undocumented">Undocumented</span> opcodes are in italics, and ' +
  '<span class="mark unstable">unstable</span> ones also have a star.';

const SHORT_NAMES = {
  implied: '\u00a0',
  accumulator: 'A',
  immediate: '#',
  absolute: 'abs',
  relative: 'rel',
  stack: 'sr',
  'block move': 'banks',
};

export function matrixPage(chip: Chip): Page {
  return {
    slug: `matrix-${chip.token}`,
    title: `${chip.variant.name} opcodes`,
    chips: [chip],
    hasFixedChips: true,
    markdown: () => traitsHtml(chip) + matrixHtml(chip),
  };
}

/** A chip's 256 opcodes, each a link to its cycles. */
export function matrixHtml(chip: Chip): string {
  const head = DIGITS.map((low) => `<th scope="col">x${hex(low, 1)}</th>`).join('');
  const rows = DIGITS.map((high) => {
    const cells = chip.facts.opcodes.slice(high * 16, high * 16 + 16).map((line) => cell(chip, line));
    return `<tr><th scope="row">${hex(high, 1)}x</th>${cells.join('')}</tr>`;
  });
  const terms = isWide(chip) ? 'dp is direct page, and sr is stack relative.' : 'zp is zero page.';
  return `${paragraph(`${LEGEND} In the modes, ${terms}`)}<table class="matrix"><tr><td></td>${head}</tr>${rows.join('')}</table>`;
}

function cell(chip: Chip, reference: OpcodeReference): string {
  const { opcode, mnemonic, syntax, mode, standing, extras, locksUp } = reference;
  const figure = (unit: 'bytes' | 'cycles'): string =>
    reference[unit] + (extras.some((extra) => extra[unit] !== 0) ? '+' : '');
  const hint = plain(`${opcodeText(opcode)} ${syntax}, ${standing}`);
  const shortMode = Object.entries({ ...SHORT_NAMES, direct: isWide(chip) ? 'dp' : 'zp' }).reduce(
    (name, [word, short]) => name.replace(word, short),
    mode.name,
  );
  return (
    `<td class="${standing}"><a href="${instructionUrl(mnemonic, opcode, chip)}" title="${hint}">` +
    `<b>${plain(mnemonic)}</b><span>${plain(shortMode)}</span>` +
    `<span>${figure('bytes')}/${locksUp ? '–' : figure('cycles')}</span></a></td>`
  );
}
