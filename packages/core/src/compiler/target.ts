import { Signal } from '../bus.js';
import type { Definition } from '../definition/definition.js';
import type { Linker } from './printer.js';
import type { Routine } from './routines.js';

/** What both engines are emitted from. */
export interface Target {
  readonly definition: Definition;
  readonly routines: readonly Routine[];
  readonly link: Linker;
  /** The names in use in the generated module. */
  readonly names: Set<string>;
}

/** Source that counts a cycle, where `clock` is not in a local. */
export const COUNT_CYCLE_IN_STATE = 's.clock = (s.clock + 1) | 0;';

/** Source that moves PC past the opcode. */
export const PASS_OPCODE = 's.pc = (s.pc + 1) & 0xffff;';

/** Source that fetches an opcode. */
export function opcodeFetch(target: Target): string {
  const address = hasWidths(target) ? 's.programBank | s.pc' : 's.pc';
  return `bus.read(${address}, ${Signal.Sync | Signal.Program | Signal.Data}) & 0xff`;
}

/** Source that fetches an opcode, and gives its place in the table of opcodes. */
export function fetchKey(target: Target): string {
  return hasWidths(target) ? `(${opcodeFetch(target)}) | (s.widths << 8)` : opcodeFetch(target);
}

/** Whether the chip has more than one setting of M, X and E. */
export function hasWidths({ definition }: Target): boolean {
  return definition.rules.addressBits === 24;
}
