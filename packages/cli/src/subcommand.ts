import type { Command } from 'commander';

/** The default export of each file in `commands/`. */
export interface Subcommand {
  /** One line, for both levels of `--help`. */
  readonly description: string;
  /** Whole command lines, shown at the end of `--help`. */
  readonly examples: readonly [string, ...string[]];
  /** The exit status after any error, usage errors too. The default is 1. */
  readonly errorStatus?: number;
  /** Adds the arguments, options and action. An action throws to fail, or sets `process.exitCode`. */
  define(command: Command): void;
}
