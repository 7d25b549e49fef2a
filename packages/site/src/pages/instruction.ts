import type { InstructionReference, Meaning, OpcodeRow } from '@cpu65/tools/reference';
import { blocks, fence, link, opcodeText, plain, styled, table } from '../markdown.js';
import { modeAnchor, opcodeAnchor, slugOf, type Page } from '../page.js';
import { busTable } from './bus-table.js';
import { exampleBlock } from './example.js';

/** One of each generation shows the differences that matter, and still fits side by side. */
const SHOWN_FIRST = ['6502', 'wdc65c02', '65816'];

/** The page of one mnemonic. Its title holds its aliases, so that a search finds them. */
export function instructionPage(entry: InstructionReference): Page {
  const { mnemonic, aliases, meanings, rows, footnotes } = entry;
  const opcodes = [...new Set(rows.map(({ opcode }) => opcode))];
  const notes = footnotes.map((text, index) => `<li id="note-${index + 1}">${plain(text)}</li>`);
  return {
    slug: slugOf(mnemonic),
    title: `${mnemonic} – ${meanings[0]!.title}${aliases.length > 0 ? ` (also ${aliases.join(', ')})` : ''}`,
    keyword: mnemonic,
    markdown: blocks(
      warning(rows),
      ...meanings.map((meaning) => meaningSection(meaning, meanings.length > 1)),
      '## Opcodes',
      styled(
        'opcodes',
        table(['Syntax', 'Opcode', 'Mode', 'Bytes', 'Cycles', 'Variants'], rows.map(rowCells)),
      ),
      notes.length > 0 && `<ol class="footnotes">${notes.join('')}</ol>`,
      '## Bus cycles',
      `${link('How to read these tables', 'index.html#reading-a-bus-table')}.`,
      ...opcodes.map((opcode) => busSection(rows.filter((row) => row.opcode === opcode))),
    ),
  };
}

function warning(rows: readonly OpcodeRow[]): string | undefined {
  if (rows.some(({ standing }) => standing === 'documented')) return undefined;
  return rows.some(({ standing }) => standing === 'unstable')
    ? '> [!WARNING]\n> Undocumented and unstable: real chips do not all give the same result.'
    : '> [!NOTE]\n> Undocumented: the maker never described it, and other variants use its opcodes otherwise.';
}

function meaningSection(meaning: Meaning, isOneOfSeveral: boolean): string {
  const { title, description, flags, logic, example, variants } = meaning;
  const level = isOneOfSeveral ? '###' : '##';
  const preferred = variants.ids.filter((id) => SHOWN_FIRST.includes(id));
  const flagRows = flags.map(({ flag, rule }) => [`**${flag}**`, rule]);
  return blocks(
    isOneOfSeveral && `## On ${plain(variants.label)}: ${plain(title)}`,
    description,
    `${level} Flags`,
    flags.length > 0 ? table(['Flag', 'Afterwards'], flagRows) : 'None changes.',
    logic && blocks(`${level} Logic`, fence('text', logic)),
    example &&
      blocks(`${level} Example`, exampleBlock(example, preferred.length > 0 ? preferred : variants.ids)),
  );
}

function rowCells(row: OpcodeRow): string[] {
  const noted = (figure: number, notes: readonly number[]): string =>
    notes.length === 0
      ? String(figure)
      : `${figure} <sup>${notes.map((n) => link(String(n), `#note-${n}`)).join(',')}</sup>`;
  const mark =
    row.standing === 'documented' ? '' : ` <span class="mark ${row.standing}">${row.standing}</span>`;
  return [
    `<code>${plain(row.syntax)}</code>`,
    link(opcodeText(row.opcode), `#${opcodeAnchor(row.opcode)}`),
    link(plain(row.mode), `addressing-modes.html#${modeAnchor(row.mode)}`),
    noted(row.bytes, row.byteNotes),
    noted(row.cycles, row.cycleNotes),
    plain(row.variants.label) + mark,
  ];
}

function busSection(rows: readonly OpcodeRow[]): string {
  const { opcode } = rows[0]!;
  const forms = [...new Set(rows.map(({ syntax }) => syntax))];
  return blocks(
    `<h3 id="${opcodeAnchor(opcode)}">${opcodeText(opcode)} <code>${plain(forms.join(' or '))}</code></h3>`,
    styled(
      'buses',
      ...rows.flatMap(({ bus }) => bus.map((shared) => busTable(shared.variants.label, shared))),
    ),
  );
}
