import { compareOpcodes, type Cause, type Example, type OpcodeComparison } from '@cpu65/conformance';
import { hex, type Variant } from '@cpu65/core';
import { blocks, code, link, opcodeText, plain, table } from '../markdown.js';
import { instructionUrl, slugOf, type Page } from '../page.js';

const CAUSES: Readonly<Record<Cause, string>> = {
  decimal: 'Decimal mode',
  wrap: 'Wrapping of addresses',
  'page-crossing': 'Page crossings',
  'read-modify-write': 'Read-modify-write',
  'spare-cycle': 'Spare cycles',
  other: 'Other causes',
  meaning: 'Another instruction',
};

const INTRODUCTION =
  'These pages come from running the CPUs. Each variant was run beside its nearest relative, on every opcode ' +
  'and from seeded random and edge states; a 65816 meets an 8-bit chip in emulation mode, with D and its banks at ' +
  '0. For any other pair, run `cpu65 compare --opcodes --cpu a,b`. The timing of the pins is under ' +
  '[interrupts](interrupts.html).';

type Pair = readonly [Variant, Variant];

/** A summary of each comparison, with a page of its findings below it. */
export function differencesPage(variants: readonly Variant[]): Page {
  const pairs = pairsOf(variants).map((pair) => comparePair(pair));
  return {
    slug: 'differences',
    title: 'How the variants differ',
    markdown: blocks(INTRODUCTION, ...pairs.map(({ summary }) => summary)),
    children: pairs.map(({ page }) => page),
  };
}

/** Each variant with the earlier one that is most like it; a 16-bit one also with the first of the family. */
function pairsOf(variants: readonly Variant[]): Pair[] {
  return variants.flatMap((variant, index) => {
    const likeness = ({ opcodes }: Variant): number =>
      opcodes.filter(({ mnemonic }, opcode) => mnemonic === variant.opcodes[opcode]!.mnemonic).length;
    const [nearest] = variants.slice(0, index).sort((a, b) => likeness(b) - likeness(a));
    if (!nearest) return [];
    const others = nearest.addressBits === variant.addressBits ? [nearest] : [variants[0]!, nearest];
    return [...new Set(others)].map((other): Pair => [other, variant]);
  });
}

function comparePair(pair: Pair): { summary: string; page: Page } {
  const comparisons = compareOpcodes(...pair);
  const slug = `differences-${slugOf(pair.map(({ id }) => id).join(' '))}`;
  const title = pair.map(({ name }) => name).join(' and ');
  const groups = Object.entries(CAUSES)
    .map(([cause, heading]) => ({ heading, found: withCause(comparisons, cause) }))
    .filter(({ found }) => found.length > 0);

  const summaryRows = groups.map(({ heading, found }) => {
    const aspects = new Set(found.flatMap(({ differences }) => differences.map(({ aspect }) => aspect)));
    const { example, reason } = found[0]!.differences[0]!;
    return [
      link(heading, `${slug}.html#${slugOf(heading)}`),
      String(found.length),
      [...aspects].join(', '),
      `${code(example.instruction)}: ${plain(reason)}`,
    ];
  });
  const count = `${comparisons.length} of the 256 opcodes differ.`;
  const summaryTable = groups.length > 0 && table(['Cause', 'Opcodes', 'In', 'For example'], summaryRows);
  const sections = groups.map(({ heading, found }) =>
    blocks(
      `## ${heading}`,
      table(
        ['Opcode', 'Differs in', 'How', 'Shown by'],
        found.flatMap((it) => findingRows(it, pair)),
      ),
    ),
  );
  const note =
    'In each starting state, whatever is not given is 0, except that a 65816 beside an 8-bit chip has E = 1.';
  return {
    summary: blocks(`## ${plain(title)}`, count, summaryTable),
    page: { slug, title, markdown: blocks(`${count} ${note}`, ...sections) },
  };
}

function withCause(comparisons: readonly OpcodeComparison[], cause: string): OpcodeComparison[] {
  return comparisons
    .map((comparison) => ({
      ...comparison,
      differences: comparison.differences.filter((it) => it.cause === cause),
    }))
    .filter(({ differences }) => differences.length > 0);
}

/** One row for each distinct reason. */
function findingRows({ opcode, differences }: OpcodeComparison, [first]: Pair): string[][] {
  return differences
    .filter(({ reason }, index) => differences.findIndex((other) => other.reason === reason) === index)
    .map(({ reason, example }) => [
      link(opcodeText(opcode), instructionUrl(first.opcodes[opcode]!.mnemonic, opcode)),
      differences.flatMap((other) => (other.reason === reason ? [other.aspect] : [])).join(', '),
      plain(reason),
      `${code(example.instruction)}<br><small>${plain(stateText(example))}</small>`,
    ]);
}

function stateText({ registers, memory }: Example): string {
  const values = Object.entries<number>({ ...registers }).filter(([, value]) => value !== 0);
  return [
    ...values.map(([name, value]) => `${name.toUpperCase()}=$${hex(value, name === 'pc' ? 4 : 2)}`),
    ...memory.map(([address, value]) => `[$${hex(address, 4)}]=$${hex(value, 2)}`),
  ].join(' ');
}
