// A git URL installs only the root package. So this builds the published packages and gathers them under dist/,
// where `@cpu65/x` is `cpu65/x`. npm also runs it after an install in a checkout.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { publishedPackages, repository } from './packages.js';

const gathered = join(repository, 'dist');

function build() {
  // turbo restores from its cache over whatever is there.
  for (const { folder } of publishedPackages) rmSync(join(folder, 'dist'), { recursive: true, force: true });
  const filters = publishedPackages.map(({ manifest }) => `--filter=${manifest.name}`);
  execFileSync(process.execPath, ['scripts/turbo.js', 'build', '--output-logs=errors-only', ...filters], {
    cwd: repository,
    // Standard output is npm's: `npm pack --json` must stay JSON.
    stdio: ['ignore', process.stderr, process.stderr],
  });
}

function renameImports(code) {
  return code.replace(/@cpu65\/\w+\/package\.json/g, 'cpu65/package.json').replaceAll('@cpu65/', 'cpu65/');
}

function gather() {
  rmSync(gathered, { recursive: true, force: true });
  for (const { name, folder, manifest } of publishedPackages) {
    for (const part of manifest.files) {
      cpSync(join(folder, part), join(gathered, name, part), { recursive: true });
    }
  }
  for (const file of readdirSync(gathered, { recursive: true })) {
    const path = join(gathered, file);
    if (/\.(js|d\.ts)$/.test(file)) writeFileSync(path, renameImports(readFileSync(path, 'utf8')));
  }
}

// The first `npx cpu65` in a checkout links the root package, and so comes here. It must not pull the build from
// under a command that is already running, such as the other end of its pipe.
const isBuiltForNpx =
  process.env.npm_command === 'exec' && existsSync(join(repository, 'packages/cli/dist/bundle.js'));

if (!isBuiltForNpx) {
  build();
  gather();
}
