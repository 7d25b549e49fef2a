import type { Variant } from '@cpu65/core';
import { isDefined } from '@cpu65/core/definition';
import { family } from '../family.js';
import { chipKind } from './chip-kind.js';
import { formatExample } from './example.js';
import { FLAG_NAMES } from './flags.js';
import { distinct, groupBy } from './group.js';
import type { FlagRule, Meaning } from './instruction-types.js';
import { variantsOf, type Member } from './member.js';
import { ownProse, type Prose } from './prose.js';
import { proseFor, type FiledEntry } from './prose/entry.js';
import { familyProse } from './prose/index.js';
import { variantSet } from './variant-set.js';

/** The family's prose is true only of the family's operations, whatever another one is called. */
const familyOperations = new Set(
  family.filter(isDefined).flatMap(({ opcodes }) => opcodes.map(({ operation }) => operation)),
);

const undescribed: Prose = {
  title: "A variant's own instruction",
  purpose: 'Other',
  description:
    'The variant brings no description of this operation. Its flags and tables come from its definition.',
};

const familyDecimalRules = new Set(
  family.filter(isDefined).map(({ definition }) => definition.rules.decimal),
);

/** What a member's prose comes from: its variant, or else the family. */
function sourceOf({ variant, opcode, mnemonic }: Member): { own: Prose } | { entry: FiledEntry } {
  const own = ownProse(variant)[mnemonic];
  const entry = familyOperations.has(variant.opcodes[opcode]!.operation) ? familyProse[mnemonic] : undefined;
  if (own || !entry) return { own: own ?? undescribed };
  const hasOwnArithmetic = entry.usesDecimal && !familyDecimalRules.has(variant.definition.rules.decimal);
  return { entry: hasOwnArithmetic ? { ...entry, logic: [] } : entry };
}

/** What the members of one mnemonic do. */
export function meaningsOf(members: readonly Member[], all: readonly Variant[]): Meaning[] {
  return groupBy(members, sourceOf).map((group) => {
    const source = sourceOf(group[0]);
    const cases = group.map(({ variant, mode }) => ({ kind: chipKind(variant), mode: mode.name }));
    const { flags, example, ...prose } = 'own' in source ? source.own : proseFor(source.entry, cases);
    return {
      ...prose,
      ...(example !== undefined && { example: formatExample(example) }),
      variants: variantSet(variantsOf(group), all),
      flags: flagRules(group, flags ?? {}, all),
    };
  });
}

function flagRules(
  members: readonly Member[],
  causes: NonNullable<Prose['flags']>,
  all: readonly Variant[],
): FlagRule[] {
  const effects = members.flatMap((member) => member.flags.map((effect) => ({ member, effect })));
  const rules = groupBy(effects, ({ effect }) => effect).map((group): FlagRule => {
    const { flag, effect, when } = group[0].effect;
    const affected = group.map(({ member }) => member);
    const variants = variantsOf(affected);
    const spared = members.filter(
      (member) => variants.includes(member.variant) && !affected.includes(member),
    );
    const sentences = [
      { set: 'Set.', cleared: 'Cleared.', varies: causes[flag] ?? 'Depends on the data.' }[effect],
      when.length > 0 && `Changes only if ${when.join(' and ')}.`,
      variants.length < variantsOf(members).length && `Applies to ${variantSet(variants, all).label}.`,
      spared.length > 0 && `Kept by ${distinct(spared.map(({ syntax }) => `\`${syntax}\``)).join(', ')}.`,
    ];
    return { flag, rule: sentences.filter(Boolean).join(' ') };
  });
  return rules.sort((a, b) => FLAG_NAMES.indexOf(a.flag) - FLAG_NAMES.indexOf(b.flag));
}
