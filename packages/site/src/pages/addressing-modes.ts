import type { InstructionReference } from '@cpu65/tools/reference';
import { blocks, code, link, plain, table } from '../markdown.js';
import { dataModes } from '../modes/data-modes.js';
import { diagram } from '../modes/diagram.js';
import { jumpModes } from '../modes/jump-modes.js';
import type { ModeText } from '../modes/mode.js';
import { instructionUrl, modeAnchor, type Page } from '../page.js';
import { exampleBlock } from './example.js';

const INTRODUCTION =
  'Each diagram shows how the 65816 forms an address. An 8-bit chip does the same with no bank, 8-bit indexes and ' +
  'D = 0. The cycles of each mode are on the pages of the instructions that use it.';

/** Every addressing mode of these instructions. One that only a plug-in has gets its syntax and its users. */
export function addressingModesPage(entries: readonly InstructionReference[]): Page {
  const described = [...dataModes, ...jumpModes];
  const inUse = new Set(entries.flatMap(({ rows }) => rows.map(({ mode }) => mode)));
  const others = [...inUse].filter((name) => !described.some(({ names }) => names.includes(name)));
  return {
    slug: 'addressing-modes',
    title: 'Addressing modes',
    markdown: blocks(
      INTRODUCTION,
      ...described.map((mode) => blocks(heading(mode), explanation(mode), usersTable(mode.names, entries))),
      ...others.map((name) => blocks(heading({ names: [name], title: name }), usersTable([name], entries))),
    ),
  };
}

function heading({ names, title }: Pick<ModeText, 'names' | 'title'>): string {
  return blocks(names.map((name) => `<div id="${modeAnchor(name)}"></div>`).join(''), `## ${plain(title)}`);
}

function explanation({ text, diagram: lines, wrapping, example }: ModeText): string {
  const source = example?.lines.map((line) => `        ${line}\n`).join('');
  return blocks(
    text,
    diagram(lines),
    table(['On', 'Wrapping'], wrapping),
    example && exampleBlock(`${source}done:   jmp done\n`, example.cpus),
  );
}

function usersTable(names: readonly string[], entries: readonly InstructionReference[]): string {
  const rows = names.flatMap((name) => {
    const users = entries.filter(({ rows }) => rows.some(({ mode }) => mode === name));
    const sample = users[0]?.rows.find(({ mode }) => mode === name);
    const links = users.map(({ mnemonic }) => link(plain(mnemonic), instructionUrl(mnemonic)));
    return sample ? [[plain(name), code(sample.syntax), links.join(' ')]] : [];
  });
  return table(['Mode', 'Written', 'Used by'], rows);
}
