import type { DefinedVariant } from '@cpu65/core/definition';
import { distinct } from './group.js';
import type { OpcodeReference } from './opcode-types.js';

/** One opcode of one variant, among those that share a mnemonic. */
export interface Member extends OpcodeReference {
  readonly variant: DefinedVariant;
}

/** The variants that have any of these members. */
export function variantsOf(members: readonly { readonly variant: DefinedVariant }[]): DefinedVariant[] {
  return distinct(members.map(({ variant }) => variant));
}
