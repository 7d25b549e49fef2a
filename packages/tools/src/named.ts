import { quoted } from './text/printable.js';

interface Named {
  readonly id: string;
  readonly aliases?: readonly string[];
}

/** The item with this id or alias, in either letter case. */
export function findByName<T extends Named>(items: readonly T[], name: string): T | undefined {
  const wanted = name.toLowerCase();
  return items.find(({ id, aliases = [] }) => [id, ...aliases].some((own) => own.toLowerCase() === wanted));
}

/** What to tell someone who asked for a name that none of `items` has. */
export function unknownName(noun: string, name: string, items: readonly Named[]): string {
  return `unknown ${noun} ${quoted(name)}; choose from ${items.map(({ id }) => id).join(', ')}`;
}
