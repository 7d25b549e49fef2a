import { hex } from '@cpu65/core';
import type { OpcodeReference, VariantReference } from '@cpu65/tools/reference';
import { blocks, opcodeText, plain } from '../markdown.js';
import { instructionUrl, slugOf, type Page } from '../page.js';

const DIGITS = Array.from({ length: 16 }, (_, digit) => digit);

const LEGEND =
  'The row is the high digit of the opcode, and the column its low digit. A cell gives the mnemonic, the ' +
  'addressing mode, and bytes / cycles, with + where a footnote can add more. Opcodes that are ' +
  '<span class="mark undocumented">undocumented</span> are in italics, and ' +
  '<span class="mark unstable">unstable</span> ones also have a star.';

/** A variant's 256 opcodes, each a link to its cycles. */
export function matrixPage({ id, name, opcodes }: VariantReference): Page {
  const head = DIGITS.map((low) => `<th scope="col">x${hex(low, 1)}</th>`).join('');
  const rows = DIGITS.map((high) => {
    const cells = opcodes.slice(high * 16, high * 16 + 16).map(cell);
    return `<tr><th scope="row">${hex(high, 1)}x</th>${cells.join('')}</tr>`;
  });
  return {
    slug: `matrix-${slugOf(id)}`,
    title: `${name} opcodes`,
    markdown: blocks(LEGEND, `<table class="matrix"><tr><td></td>${head}</tr>${rows.join('')}</table>`),
  };
}

function cell(reference: OpcodeReference): string {
  const { opcode, mnemonic, syntax, mode, standing, extras } = reference;
  const figure = (unit: 'bytes' | 'cycles'): string =>
    reference[unit] + (extras.some((extra) => extra[unit] !== 0) ? '+' : '');
  const hint = plain(`${opcodeText(opcode)} ${syntax}, ${standing}`);
  return (
    `<td class="${standing}"><a href="${instructionUrl(mnemonic, opcode)}" title="${hint}">` +
    `<b>${plain(mnemonic)}</b><span>${plain(shortName(mode.name))}</span>` +
    `<span>${figure('bytes')}/${figure('cycles')}</span></a></td>`
  );
}

const SHORT_NAMES = {
  implied: '\u00a0',
  accumulator: 'A',
  immediate: '#',
  absolute: 'abs',
  direct: 'dp',
  relative: 'rel',
  stack: 'sr',
  'block move': 'banks',
};

function shortName(mode: string): string {
  return Object.entries(SHORT_NAMES).reduce((name, [word, short]) => name.replace(word, short), mode);
}
