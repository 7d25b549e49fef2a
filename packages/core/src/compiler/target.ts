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

/** Source that fetches an opcode. */
export function opcodeFetch({ definition }: Target): string {
  const address = definition.rules.addressBits === 24 ? 's.programBank | s.pc' : 's.pc';
  return `bus.read(${address}, ${Signal.Sync | Signal.Program | Signal.Data}) & 0xff`;
}

/** Source for `widthsIndex`, or undefined if the chip has only one setting. */
export function widthsSource({ definition }: Target): string | undefined {
  return definition.rules.addressBits === 24 ? '(4 - (s.widthFlags >> 4) - s.e)' : undefined;
}
