import type { SnapshotField } from '@cpu65/core/engine';

/** The time of an event that is not to come. `Infinity` would not survive JSON. */
export const NEVER = Number.MAX_SAFE_INTEGER;

/** For each field of a part's state, its largest value. A flag is 0 or 1. */
export type Limits<Key extends string = string> = Readonly<Record<Key, number>>;

/** Something whose whole state is a few numbers, which a save state holds by name. */
export interface Part {
  readonly state: Record<string, number>;
  readonly limits: Limits;
}

/** A state with every field at 0. */
export function zeroed<Key extends string>(limits: Limits<Key>): Record<Key, number> {
  return Object.fromEntries(Object.keys(limits).map((key) => [key, 0])) as Record<Key, number>;
}

/** Checks a part's saved fields, and changes nothing. */
export function readPart(saved: SnapshotField, { limits }: Part): Record<string, number> {
  return Object.fromEntries(Object.entries(limits).map(([key, max]) => [key, saved.get(key).integer(max)]));
}
