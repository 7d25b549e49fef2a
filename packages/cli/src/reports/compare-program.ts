import {
  differingRegisters,
  type Aspect,
  type StepCycle,
  type ComparisonEnd,
  type ProgramComparison,
  type ProgramDifference,
  type Step,
} from '@cpu65/conformance';
import { hex, ownValuesOf } from '@cpu65/core';
import { colors, printableLines } from '../output.js';
import { table } from '../table.js';
import { counted, dollars, flagLetters } from './text.js';

interface Row {
  readonly name: string;
  readonly cells: readonly string[];
  readonly differs: boolean;
}

const ENDINGS: Record<ComparisonEnd, string> = {
  found: 'stopped at the first difference of each kind; --all goes on',
  left: "control passed beyond the program's bytes",
  exit: 'the program exited',
  halt: 'the CPUs halted',
  trap: 'the program jumped to itself',
  until: 'reached --until',
  limit: 'reached the cycle limit, so the rest was not compared; --max-cycles raises it',
  parted: 'the CPUs can no longer be kept in step',
};

/** Each instruction at which the CPUs differ, side by side, and then the verdict. */
export function programText(
  { cpus, differences, instructions, cycles, end }: ProgramComparison,
  only: readonly Aspect[] = ['results', 'timing', 'bus'],
): string {
  const places = [...new Set(differences.map(({ index }) => index))];
  const blocks = places.map((place) => blockText(differences.filter(({ index }) => index === place)));
  const verdicts = only.map((aspect) =>
    differences.some((difference) => difference.aspect === aspect)
      ? `${aspect}: ${colors.red('different')}`
      : `${aspect}: ${colors.green('same')}`,
  );
  const totals = cpus.map((cpu, index) => `${printableLines(cpu)} ${cycles[index]!.toLocaleString('en-US')}`);
  const summary = `${counted(instructions, 'instruction')}; ${ENDINGS[end]}\ncycles: ${totals.join(', ')}\n`;
  return [...blocks, `${verdicts.join(', ')}\n${summary}`].join('\n');
}

function blockText(differences: readonly ProgramDifference[]): string {
  const { address, index, instructions, steps } = differences[0]!;
  const title = `${dollars(address, 4)}  ${instructions[0]}  (instruction ${index + 1})`;
  const reasons = differences.flatMap(({ aspect, reasons, times }) =>
    reasons.map((reason) => `  ${aspect}: ${reason}${times > 1 ? ` (${times} times)` : ''}\n`),
  );
  const row = (label: string, cells: readonly string[], differs = new Set(cells).size > 1): string[] =>
    differs ? ['  *', label, ...cells].map(colors.yellow) : ['', label, ...cells];
  const rows = [
    ['', '', ...steps.map(({ cpu }) => colors.bold(printableLines(cpu)))],
    row('', instructions.map(printableLines)),
    ...registerRows(steps).map(({ name, cells, differs }) => row(name, cells, differs)),
    row(
      'cycles',
      steps.map(({ cycles }) => String(cycles.length)),
    ),
    ...busRows(steps).map(({ name, cells, differs }) => row(name, cells, differs)),
  ];
  return `${colors.bold(printableLines(title))}\n${printableLines(reasons.join(''))}\n${table(rows)}`;
}

/** The registers after the instruction. Those of the 65816 alone are shown where they differ, and a variant's own also where they change. */
function registerRows(steps: readonly Step[]): Row[] {
  const differing = differingRegisters(steps.map(({ after }) => after));
  const own = steps.flatMap(({ before, after }) =>
    differingRegisters([before, after]).filter((name) => name in ownValuesOf(after)),
  );
  return [...new Set(['a', 'x', 'y', 's', 'pc', 'p', ...differing, ...own] as const)].map((name) => ({
    name: name.toUpperCase(),
    differs: differing.includes(name) || (own.includes(name) && steps.some(({ after }) => !(name in after))),
    cells: steps.map(({ after }) => {
      const value = after[name];
      if (value === undefined || name === 'e') return String(value ?? '-');
      return name === 'p' ? flagLetters(after) : dollars(value, name === 'pc' ? 4 : 2);
    }),
  }));
}

function busRows(steps: readonly Step[]): Row[] {
  const longest = Math.max(...steps.map(({ cycles }) => cycles.length));
  return Array.from({ length: longest }, (_, index) => {
    const cycles = steps.map((step) => step.cycles[index]);
    // As in the comparison itself, an internal cycle is like a read of the same address.
    const driven = cycles.map(
      (cycle) => cycle && `${cycle.address} ${cycle.kind === 'write' && cycle.value}`,
    );
    return { name: `bus ${index + 1}`, cells: cycles.map(cycleText), differs: new Set(driven).size > 1 };
  });
}

function cycleText(cycle: StepCycle | undefined): string {
  if (!cycle) return '';
  return `${cycle.kind[0]} ${hex(cycle.address, 4)} ${cycle.value === null ? '' : hex(cycle.value, 2)}`;
}
