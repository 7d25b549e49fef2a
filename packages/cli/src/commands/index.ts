import type { Subcommand } from '../subcommand.js';

/** Every command, in the order of `--help`. Only the one that is asked for gets loaded. */
export const commands: Record<string, () => Promise<{ default: Subcommand }>> = {
  run: () => import('./run.js'),
  asm: () => import('./asm.js'),
  disasm: () => import('./disasm.js'),
  compare: () => import('./compare.js'),
  explain: () => import('./explain.js'),
  'trace-diff': () => import('./trace-diff.js'),
  debug: () => import('./debug.js'),
  conform: () => import('./conform.js'),
};
