// What the free names in a function's source stand for. JavaScript cannot look into a closure, so that is known only
// for the functions of core, and of the modules that a definition names.
import type { Definition } from '../definition/definition.js';
import * as arithmetic from '../operations/arithmetic.js';
import * as operations from '../operations/index.js';

export type Scope = Readonly<Record<string, unknown>>;

/** Finds the scope of each function that these modules export, by itself or as a member of an export. */
export function scopesOf({ operationModules = [] }: Definition): ReadonlyMap<unknown, Scope> {
  const scopes = new Map<unknown, Scope>();
  for (const module of [{ ...operations, ...arithmetic }, ...operationModules]) {
    const scope = { ...operations, ...module };
    const members = Object.values(module).flatMap((value: unknown) =>
      typeof value === 'object' && value !== null ? Object.values(value) : [value],
    );
    for (const member of members)
      if (typeof member === 'function' && !scopes.has(member)) scopes.set(member, scope);
  }
  return scopes;
}
