// The usual changelog, and one job more. `changeset version` moves the workspaces but neither the root package nor
// the lock file, and it has no hook for that. It is the only command that loads this file.
const { execSync } = require('node:child_process');
const { readFileSync } = require('node:fs');
const { join } = require('node:path');

const repository = join(__dirname, '..');

process.once('exit', (status) => {
  if (status !== 0) return;
  const { version } = JSON.parse(readFileSync(join(repository, 'packages/core/package.json'), 'utf8'));
  const npm = (command) => execSync(`npm ${command}`, { cwd: repository, stdio: 'inherit' });
  npm(`pkg set version=${version}`);
  npm('install --package-lock-only --ignore-scripts --no-audit --no-fund');
});

module.exports = require('@changesets/cli/changelog');
