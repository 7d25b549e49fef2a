import { compile } from '@cpu65/core/compiler';
import type { DefinedVariant, Definition } from '@cpu65/core/definition';

/** A variant that is `base` with some lines of its table, or some of its rules, replaced. */
export function altered(
  { definition }: DefinedVariant,
  { opcodes, rules }: { opcodes?: Definition['opcodes']; rules?: Partial<Definition['rules']> },
) {
  return compile({
    ...definition,
    id: 'altered',
    aliases: [],
    name: 'altered chip',
    opcodes: { ...definition.opcodes, ...opcodes },
    rules: { ...definition.rules, ...rules },
  });
}
