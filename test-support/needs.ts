import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, it } from 'vitest';

/** Runs `tests` when `found` is set. Otherwise says what is absent: a skip locally, a failure in CI. */
function describeWith(
  found: string | undefined,
  absent: string,
  title: string,
  tests: (found: string) => void,
) {
  describe(title, () => {
    if (found !== undefined) return tests(found);
    it('has what it needs', ({ skip }) => {
      if (process.env.CI) throw new Error(absent);
      process.stderr.write(`NOT RUN: ${title}: ${absent}\n`);
      skip(absent);
    });
  });
}

/** A suite that needs the reference vectors; `tests` gets their folder. */
export function describeWithVectors(title: string, tests: (folder: string) => void) {
  describeWith(process.env.CPU65_VECTORS || undefined, 'CPU65_VECTORS is not set', title, tests);
}

/** A suite that needs a program on PATH; `tests` gets its full path. */
export function describeWithProgram(program: string, title: string, tests: (path: string) => void) {
  const candidates = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, program));
  describeWith(candidates.find(existsSync), `${program} is not on PATH`, title, tests);
}

/** A suite that needs one of Debian's libretro cores; `tests` gets the path of its library. */
export function describeWithLibretro(core: string, title: string, tests: (path: string) => void) {
  const folders = existsSync('/usr/lib') ? readdirSync('/usr/lib') : [];
  const candidates = folders.map((folder) => join('/usr/lib', folder, 'libretro', `${core}_libretro.so`));
  describeWith(candidates.find(existsSync), `the libretro core ${core} is not installed`, title, tests);
}
