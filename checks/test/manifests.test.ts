// The root package stands for all the others in an install from a git URL, so it must keep up with them.
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { describe, expect, it } from 'vitest';
import { entriesOf, publishedPackages, readManifest, repository } from '../../scripts/packages.js';

const root = readManifest(repository);

it('the root exports every entry of every package', () => {
  const entries = publishedPackages.flatMap((owner) =>
    entriesOf(owner).map(({ path, file }) => [`./${path}`, `./${posix.join('dist', owner.name, file)}`]),
  );
  expect(root.exports).toEqual({ ...Object.fromEntries(entries), './package.json': './package.json' });
});

it('the root depends on what the packages depend on, at the same versions', () => {
  const ranges = ({ dependencies }) =>
    Object.entries(dependencies).map(([name, range]) => `${name} ${range}`);
  const outside = publishedPackages
    .flatMap(({ manifest }) => ranges(manifest))
    .filter((range) => !range.startsWith('@cpu65/'));
  expect(new Set(ranges(root))).toEqual(new Set(outside));
});

describe.each(publishedPackages)('$name', ({ folder, manifest }) => {
  it("has the root's version, Node range and licence", () => {
    const { version, engines, license } = root;
    expect(manifest).toMatchObject({ version, engines, license });
    const licence = (place: string) => readFileSync(join(place, 'LICENSE'), 'utf8');
    expect(licence(folder)).toBe(licence(repository));
  });
});
