import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A path inside this package. */
export function inSite(...parts: string[]): string {
  return join(fileURLToPath(new URL('..', import.meta.url)), ...parts);
}

/** A path inside the repository. */
export function inRepository(...parts: string[]): string {
  return inSite('..', '..', ...parts);
}
