import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Outcome } from './measure.js';
import type { Trial } from './trial.js';

/** A JavaScript engine that runs each trial in a new process. */
export type Host = (trial: Trial) => Outcome | Promise<Outcome>;

/** The path of one of this package's built files. */
export function builtFile(name: string): string {
  return fileURLToPath(new URL(name, import.meta.url));
}

/** Runs trials under `command`, which is Node or behaves like it. */
export function processHost(command: string, worker = 'worker.js'): Host {
  return (trial) => {
    const output = execFileSync(command, [builtFile(worker)], {
      input: JSON.stringify(trial),
      encoding: 'utf8',
    });
    return JSON.parse(output) as Outcome;
  };
}

/** Fetches npm's `bun` into npm's cache if need be, and returns the path of its program. */
export function findBun(): string {
  const args = ['exec', '--yes', '--package=bun', '--', 'bun', '--print', 'process.execPath'];
  return execFileSync('npm', args, { encoding: 'utf8' }).trim();
}
