import { isKind } from '../chip-kind.js';
import type { Prose, Purpose } from '../prose.js';
import { printPseudoCode, type Case, type PseudoCode } from '../pseudo-code.js';

/**
 * A mnemonic's prose for the whole family, but for the heading that it is filed under. In its description and flags,
 * `{65816: text}` is text that is left out unless one of the chips asked about is of that kind.
 */
export interface Entry extends Omit<Prose, 'purpose' | 'logic'> {
  readonly logic: PseudoCode;
  /** The pseudo-code is true only of the family's own kinds of decimal arithmetic. */
  readonly usesDecimal?: true;
  readonly example: string;
}

export interface FiledEntry extends Entry {
  readonly purpose: Purpose;
}

/** Files some entries under one heading. */
export function filedUnder(purpose: Purpose, entries: Record<string, Entry>): Record<string, FiledEntry> {
  return Object.fromEntries(Object.entries(entries).map(([name, entry]) => [name, { ...entry, purpose }]));
}

/** As much of an entry as concerns these cases. */
export function proseFor(entry: FiledEntry, cases: readonly Case[]): Prose {
  const { title, purpose, description, warning, logic, shift, truthTable, flags = {}, example } = entry;
  const select = (text: string): string =>
    text
      .replace(/\{([\w ]+): ([^}]*)\}/g, (_, name: string, part: string) =>
        cases.some(({ kind }) => isKind(kind, name)) ? part : '',
      )
      .split('\n\n')
      .map((paragraph) => paragraph.replace(/\s+/g, ' ').trim())
      .filter(Boolean)
      .join('\n\n');
  return {
    title,
    purpose,
    description: select(description),
    ...(warning && { warning }),
    ...(logic.length > 0 && { logic: printPseudoCode(logic, cases) }),
    ...(shift && { shift }),
    ...(truthTable && { truthTable }),
    flags: Object.fromEntries(Object.entries(flags).map(([flag, rule]) => [flag, select(rule)])),
    example,
  };
}
