import type { Variant } from '@cpu65/core';
import { isDefined } from '@cpu65/core/definition';
import { family } from '../family.js';
import { formatExample } from './example.js';
import { FLAG_NAMES } from './flags.js';
import { distinct, groupBy } from './group.js';
import type { FlagRule, Meaning } from './instruction-types.js';
import { variantsOf, type Member } from './member.js';
import { ownProse, type Prose } from './prose.js';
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

function proseOf({ variant, opcode, mnemonic }: Member): Prose {
  const inherited = familyOperations.has(variant.opcodes[opcode]!.operation)
    ? familyProse[mnemonic]
    : undefined;
  return ownProse(variant)[mnemonic] ?? inherited ?? undescribed;
}

/** What the members of one mnemonic do. */
export function meaningsOf(members: readonly Member[], all: readonly Variant[]): Meaning[] {
  return groupBy(members, proseOf).map((group) => {
    const { flags, example, ...prose } = proseOf(group[0]);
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
