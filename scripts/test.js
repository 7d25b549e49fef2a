// npm test: every workspace's tests through turbo, and then one count for them all.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { repository } from './packages.js';

const packages = readdirSync(join(repository, 'packages')).map((name) => join('packages', name));
// vitest.config.js names this file.
const reports = [...packages, 'bench', 'checks'].map((name) => join(repository, name, '.turbo/tests.json'));

for (const report of reports) rmSync(report, { force: true });

const options = ['--concurrency=2', '--continue=dependencies-successful', '--output-logs=new-only'];
const { status } = spawnSync(
  process.execPath,
  ['scripts/turbo.js', 'test', ...options, ...process.argv.slice(2)],
  { cwd: repository, stdio: 'inherit' },
);

const results = reports.filter(existsSync).map((report) => JSON.parse(readFileSync(report, 'utf8')));
const sum = (field) => results.reduce((total, result) => total + result[field], 0);
// A file that cannot be loaded has no tests to fail.
const brokenFiles = results
  .flatMap(({ testResults }) => testResults)
  .filter(
    (file) => file.status === 'failed' && file.assertionResults.every((test) => test.status !== 'failed'),
  );

console.log(
  `${sum('numPassedTests')} passed, ${sum('numFailedTests') + brokenFiles.length} failed, ${sum('numPendingTests')} skipped`,
);
process.exitCode = status ?? 1;
