import { hex, type Variant } from '@cpu65/core';
import {
  describeTraits,
  type InstructionReference,
  type Meaning,
  type OpcodeRow,
  type SharedBusTable,
  type Shift,
  type TruthTable,
} from '@cpu65/tools/reference';
import { colors, printableLines } from '../output.js';
import { table } from '../table.js';

const MAX_WIDTH = 100;

/** The entries for a mnemonic, for a terminal. */
export function mnemonicText(entries: readonly InstructionReference[], withBus: boolean): string {
  return entries
    .flatMap((entry) => [...proseBlocks(entry), ...tableBlocks(entry), ...(withBus ? busBlocks(entry) : [])])
    .join('\n');
}

/** The entries for one opcode: its bytes and cycles on every chip first, and only then what it does. */
export function opcodeText(entries: readonly InstructionReference[]): string {
  return [
    ...entries.flatMap((entry) => entry.rows.map((row) => summaryBlock(entry, row))),
    ...entries.flatMap(busBlocks),
    ...entries.flatMap(proseBlocks),
  ].join('\n');
}

/** What sets each of these chips apart from the 6502 or 65816, besides its instructions. */
export function traitsText(variants: readonly Variant[]): string {
  const blocks = variants.map((variant) => {
    const sentences = describeTraits(variant).map((sentence) => wrap(sentence, '  '));
    return sentences.length > 0 ? `\n${heading(`About the ${variant.name}`)}${sentences.join('')}` : '';
  });
  return blocks.join('');
}

function summaryBlock({ footnotes }: InstructionReference, row: OpcodeRow): string {
  const { opcode, syntax, modeName, standing, variants, bytes, cycles, locksUp } = row;
  const counted = (count: number, unit: string): string => `${count} ${unit}${count === 1 ? '' : 's'}`;
  const figures = `${counted(bytes, 'byte')}, ${locksUp ? 'never finishes' : counted(cycles, 'cycle')}`;
  const notes = [...new Set([...row.byteNotes, ...row.cycleNotes])];
  return (
    heading(`$${hex(opcode, 2)}  ${syntax}  ${figures}`) +
    wrap(`${modeName}; ${standing}; on ${variants.ids.join(', ')}`, '  ') +
    notes.map((number) => wrap(footnotes[number - 1]!, '  ')).join('')
  );
}

function proseBlocks(entry: InstructionReference): string[] {
  return entry.meanings.flatMap((meaning) => meaningBlocks(entry, meaning));
}

function tableBlocks({ rows, footnotes }: InstructionReference): string[] {
  const headings = ['Syntax', 'Opcode', 'Mode', 'Bytes', 'Cycles', 'CPUs', ''];
  return [
    headedTable(headings, rows.map(rowCells)),
    ...(footnotes.length > 0 ? [footnotes.map((text, index) => wrap(text, `[${index + 1}] `)).join('')] : []),
  ];
}

function busBlocks({ rows }: InstructionReference): string[] {
  return rows.flatMap((row) => row.bus.map((bus) => busBlock(row, bus)));
}

function meaningBlocks({ mnemonic, aliases, meanings }: InstructionReference, meaning: Meaning): string[] {
  const { title, description, warning, shift, truthTable, flags, logic, example, variants } = meaning;
  const also = aliases.length > 0 ? ` (also ${aliases.join(', ')})` : '';
  const scope = meanings.length > 1 ? `, on ${variants.label}` : '';
  const flagLines = flags.map(({ flag, rule }) => wrap(rule, `  ${flag}  `));
  return [
    heading(`${mnemonic}${also}: ${title}${scope}`),
    ...description.split(/\n\s*\n/).map((paragraph) => wrap(paragraph)),
    ...(warning ? [wrap(warning, 'Warning: ')] : []),
    ...(shift ? [indent(shiftLine(shift))] : []),
    ...(truthTable ? [indent(truthLines(truthTable))] : []),
    heading('Flags') + (flagLines.join('') || '  None changes.\n'),
    ...(logic ? [heading('Logic') + indent(printableLines(logic))] : []),
    ...(example ? [heading('Example') + indent(printableLines(example))] : []),
  ];
}

function shiftLine({ direction, fill }: Shift): string {
  const bits = '[top bit ... bit 0]';
  return printableLines(direction === 'left' ? `C ← ${bits} ← ${fill}` : `${fill} → ${bits} → C`);
}

function truthLines({ output, results }: TruthTable): string {
  const rows = results.map((result, inputs) => [inputs >> 1, inputs & 1, result].map(String));
  return headedTable(['A', 'operand', printableLines(output)], rows);
}

function rowCells(row: OpcodeRow): string[] {
  const noted = (figure: number, notes: readonly number[]): string =>
    notes.length > 0 ? `${figure} [${notes.join(',')}]` : String(figure);
  return [
    row.syntax,
    `$${hex(row.opcode, 2)}`,
    row.modeName,
    noted(row.bytes, row.byteNotes),
    row.locksUp ? '-' : noted(row.cycles, row.cycleNotes),
    row.variants.label,
    row.standing === 'documented' ? '' : row.standing,
  ];
}

function busBlock({ opcode, syntax }: OpcodeRow, { variants, when, cycles }: SharedBusTable): string {
  const setting = when.length > 0 ? `, if ${when.join(' and ')}` : '';
  const rows = cycles.map(({ direction, address, purpose, signals, when }) => [
    direction,
    address,
    purpose,
    signals.join(' '),
    when.length > 0 ? `only if ${when.join(' and ')}` : '',
  ]);
  return (
    heading(`$${hex(opcode, 2)} ${syntax} on ${variants.label}${setting}`) +
    indent(headedTable(['Cycle', 'Address', 'Purpose', 'Signals', ''], rows))
  );
}

function headedTable(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  return table([
    headings.map((text) => text && colors.dim(text)),
    ...rows.map((row) => row.map(printableLines)),
  ]);
}

function heading(text: string): string {
  return `${colors.bold(printableLines(text))}\n`;
}

function indent(text: string): string {
  return `${text.trimEnd().replace(/^(?=.)/gm, '  ')}\n`;
}

/** Fills lines to the terminal's width, hanging them after `lead`. */
function wrap(text: string, lead = ''): string {
  const width = Math.min(process.stdout.columns || MAX_WIDTH, MAX_WIDTH) - lead.length;
  const lines: string[] = [];
  for (const word of printableLines(text).replaceAll('`', '').trim().split(/\s+/)) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + word.length <= width)
      lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return `${lead}${lines.join(`\n${' '.repeat(lead.length)}`)}\n`;
}
