import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { publishedPackages, repository } from '../../scripts/packages.js';
import { apiReport } from './support/api-report.js';

const names = publishedPackages.map(({ name }) => name);

it.each(names)('%s exports what its report says; if a change is meant, run `npm run api`', async (name) => {
  await expect(await apiReport(name)).toMatchFileSnapshot(join(repository, 'api', `${name}.md`));
});

it('has no report of a package that is gone', () => {
  const reported = readdirSync(join(repository, 'api')).map((file) => file.replace('.md', ''));
  expect(names).toEqual(expect.arrayContaining(reported));
});
