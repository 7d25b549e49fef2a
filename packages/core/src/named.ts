import { refuse } from './arguments.js';

/** Anything that users choose by name. */
export interface Named {
  readonly id: string;
  readonly aliases?: readonly string[];
}

/** Its id and aliases, in lower case. */
export function namesOf({ id, aliases = [] }: Named): string[] {
  return [id, ...aliases].map((name) => name.toLowerCase());
}

/** The first of `items` that has `name` as its id or an alias, in either letter case. */
export function findByName<T extends Named>(items: readonly T[], name: string): T | undefined {
  if (!Array.isArray(items) || !items.every((item) => typeof item?.id === 'string'))
    refuse('the items to search', 'a list of objects with an id', items);
  if (typeof name !== 'string') refuse('a name', 'a string', name);
  return items.find((item) => namesOf(item).includes(name.toLowerCase()));
}
