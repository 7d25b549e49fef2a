import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { repository } from '../../scripts/packages.js';
import { runShell } from '../test/support/run.js';

/** Commits the working tree to a new repository, so that no build, cache or node_modules comes along. */
export async function copyRepository(to: string): Promise<void> {
  const files = await runShell('git ls-files -z --cached --others --exclude-standard', repository);
  for (const file of files.split('\0').filter((name) => name && existsSync(join(repository, name)))) {
    cpSync(join(repository, file), join(to, file));
  }
  await runShell(
    `git init --quiet --initial-branch=main
     git add --all
     git -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit --quiet -m Copy`,
    to,
  );
}

export function filesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name).slice(folder.length + 1));
}

/** Runs Node, and gives the URL of every script that it loaded, which V8's coverage lists. */
export async function loadedScripts(args: string, project: string): Promise<string[]> {
  const coverage = mkdtempSync(join(project, 'coverage-'));
  await runShell(`node ${args}`, project, { NODE_V8_COVERAGE: coverage });
  return readdirSync(coverage).flatMap((file) =>
    JSON.parse(readFileSync(join(coverage, file), 'utf8')).result.map(({ url }) => url),
  );
}
