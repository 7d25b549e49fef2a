import type { Arguments } from './arguments.js';
import type { Session } from './session.js';

/** One thing that can be typed at the debugger's prompt. */
export interface DebugCommand {
  /** Its name, then its short forms. */
  readonly names: readonly [string, ...string[]];
  /** Without it, the command takes no arguments. */
  readonly arguments?: string;
  readonly help: string;
  /** What `help COMMAND` adds. */
  readonly details?: string;
  /** It may return text to print. */
  run(session: Session, args: Arguments): string | undefined | Promise<void>;
}
