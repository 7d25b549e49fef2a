// The published packages, and the entries of the root package that follow from theirs.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const repository = fileURLToPath(new URL('..', import.meta.url));

export function readManifest(folder) {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
}

/** `name` is the part after `@cpu65/`. */
export const publishedPackages = readdirSync(join(repository, 'packages'))
  .map((name) => ({ name, folder: join(repository, 'packages', name) }))
  .filter(({ folder }) => existsSync(join(folder, 'package.json')))
  .map((found) => ({ ...found, manifest: readManifest(found.folder) }))
  .filter(({ manifest }) => !manifest.private);

/** An entry that only the other packages may import says so in its module comment, where typedoc reads it too. */
function isHidden(folder, file) {
  const source = join(folder, file.replace('dist/', 'src/').replace(/\.js$/, '.ts'));
  return existsSync(source) && /@module\s+\* @hidden/.test(readFileSync(source, 'utf8'));
}

/** A package's exports. `path` is a specifier without its scope, as `core/container`; data has no `types`. */
export function entriesOf({ name, folder, manifest }) {
  return Object.entries(manifest.exports)
    .filter(([subpath]) => subpath !== './package.json')
    .map(([subpath, target]) => ({
      path: name + subpath.slice(1),
      file: target.default ?? target,
      types: target.types,
      isPublic: !isHidden(folder, target.default ?? target),
    }));
}
