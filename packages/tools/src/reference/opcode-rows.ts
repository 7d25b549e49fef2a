import type { Variant } from '@cpu65/core';
import { chipKind, inTermsOf } from './chip-kind.js';
import { groupBy } from './group.js';
import type { InstructionReference, OpcodeRow, SharedBusTable } from './instruction-types.js';
import { variantsOf, type Member } from './member.js';
import type { Extra } from './opcode-types.js';
import { variantSet } from './variant-set.js';

const STANDINGS = ['documented', 'undocumented', 'unstable'];

/** A mnemonic's table, with its footnotes numbered in the order of their first use. */
export function tableOf(
  members: readonly Member[],
  all: readonly Variant[],
): Pick<InstructionReference, 'rows' | 'footnotes'> {
  const footnotes: string[] = [];
  const numberOf = (text: string): number => footnotes.indexOf(text) + 1 || footnotes.push(text);
  const sorted = members.toSorted(
    (a, b) => STANDINGS.indexOf(a.standing) - STANDINGS.indexOf(b.standing) || a.opcode - b.opcode,
  );
  const groups = groupBy(sorted, (m) => [m.opcode, m.syntax, m.mode.name, m.standing, m.bytes, m.cycles]);

  const rows = groups.map((group): OpcodeRow => {
    const extras = group.flatMap(({ variant, extras }) => extras.map((extra) => ({ variant, extra })));
    const notes = groupBy(extras, ({ extra }) => extra).map((sharing) => {
      const { extra } = sharing[0];
      const { ids, label } = variantSet(variantsOf(sharing), all);
      const scope = ids.length === variantsOf(members).length ? '' : ` (${label})`;
      return { ...extra, number: numberOf(`${extraText(extra)}${scope}.`) };
    });
    const notesAdding = (unit: 'bytes' | 'cycles'): number[] =>
      notes.flatMap((note) => (note[unit] === 0 ? [] : [note.number])).sort((a, b) => a - b);
    const { opcode, syntax, mode, standing, bytes, cycles, locksUp } = group[0];
    return {
      opcode,
      syntax,
      mode: mode.name,
      modeName: inTermsOf(variantsOf(group).map(chipKind), mode.name),
      standing,
      variants: variantSet(variantsOf(group), all),
      bytes,
      cycles,
      locksUp,
      byteNotes: notesAdding('bytes'),
      cycleNotes: notesAdding('cycles'),
      bus: sharedTables(group, all),
    };
  });
  return { rows, footnotes };
}

function sharedTables(members: readonly Member[], all: readonly Variant[]): SharedBusTable[] {
  const tables = members.flatMap(({ variant, bus }) => bus.map((table) => ({ variant, table })));
  return groupBy(tables, ({ table }) => table).map((sharing) => ({
    ...sharing[0].table,
    variants: variantSet(variantsOf(sharing), all),
  }));
}

function extraText({ when, bytes, cycles }: Extra): string {
  const amount = (count: number, unit: string): string[] =>
    count === 0 ? [] : [`${count} ${unit}${Math.abs(count) === 1 ? '' : 's'}`];
  return `Add ${[...amount(bytes, 'byte'), ...amount(cycles, 'cycle')].join(' and ')} if ${when.join(' and ')}`;
}
