import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect } from 'vitest';

export const bin = fileURLToPath(new URL('../bin/cpu65.js', import.meta.url));
export const repository = fileURLToPath(new URL('../../..', import.meta.url));

/** Runs the built command from the repository's root. */
export function cpu65(
  args: string[],
  options: { input?: string | Uint8Array; env?: NodeJS.ProcessEnv } = {},
) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [bin, ...args], {
    cwd: repository,
    input: options.input ?? '',
    env: { ...process.env, FORCE_COLOR: undefined, ...options.env },
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    timeout: 100_000,
  });
  return { status, stdout, stderr };
}

/** Runs a line of bash in which `cpu65` is the built command. */
export const shell = (line: string) =>
  spawnSync('bash', ['-c', line.replaceAll('cpu65 ', `"${process.execPath}" "${bin}" `)], {
    cwd: repository,
    encoding: 'utf8',
    timeout: 100_000,
  });

/** Checks that the command fails with one line that holds `cause`. */
export function expectError(args: string[], cause: string | RegExp, expectedStatus = 1) {
  const { status, stderr } = cpu65(args);
  expect(stderr).toMatch(/^cpu65: .*\n$/);
  expect(stderr).toMatch(cause);
  expect(status).toBe(expectedStatus);
}

/** A folder that lasts for the test file. The result gives a path in it, after writing any content there. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'cpu65-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name: string, content?: string | Uint8Array) => {
    const path = join(folder, name);
    if (content !== undefined) writeFileSync(path, content);
    return path;
  };
}
