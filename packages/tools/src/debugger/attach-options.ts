import { Cpu65Error } from '@cpu65/core';
import type { SymbolTable } from '../symbols/symbol-table.js';
import type { HostAccess } from './host-machine.js';
import type { Stop } from './runner.js';

/** What {@link attach} can be given. */
export interface AttachOptions extends HostAccess {
  readonly symbols?: SymbolTable;
  /**
   * Called between instructions when the debugger stops the host's run. It may look at and change the machine, and
   * call {@link AttachedDebugger.proceed}, in which case the run does not stop after all.
   */
  readonly onStop?: (stop: Stop) => void;
  /** Whether to count cycles from the start: see {@link AttachedDebugger.profiling}. */
  readonly profiling?: boolean;
  /** How many cycles can always be gone back over. The default is 10 million. */
  readonly historyCycles?: number;
}

export function checkOptions(options: AttachOptions): void {
  if (typeof options !== 'object' || options === null)
    throw new Cpu65Error("attach()'s options must be an object");
  for (const name of ['peek', 'poke', 'locate', 'checkpoint', 'onStop'] as const) {
    if (options[name] !== undefined && typeof options[name] !== 'function')
      throw new Cpu65Error(`attach()'s ${name} must be a function`);
  }
}
