import { basename } from 'node:path';
import { formatFailure, vectorSets, type SuiteResult } from '@cpu65/conformance';
import type { ConformReport } from '@cpu65/conformance/node';
import { colors, printableLines } from '../output.js';
import { table } from '../table.js';

const FAILURES_SHOWN = 3;
const FILES_NAMED = 24;

const count = (value: number): string => value.toLocaleString('en-US');
const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const failed = ({ cases, passed }: SuiteResult): number => cases - passed;

/** The failures, then the summary table, the errata, the notes and a closing line. */
export function conformText({ ok, results, unreadable, notes }: ConformReport): string {
  const required = results.filter((result) => result.required);
  const closing = [
    `${sum(required.map(({ passed }) => passed))} passed`,
    `${sum(required.map(failed))} failed`,
    ...(unreadable.length > 0 ? [`${unreadable.length} unreadable`] : []),
  ];
  const remarks = [
    ...notes.map((note) => `note: ${printableLines(note)}\n`),
    ...unreadable.map(
      ({ file, cause }) => `${colors.red('unreadable:')} ${printableLines(`${file}: ${cause}`)}\n`,
    ),
  ];
  const sections = [
    ...required.filter(failed).map(failuresText),
    summaryTable(results),
    errataTable(results),
    remarks.join(''),
    `${(ok ? colors.green : colors.red)(closing.join(', '))}\n`,
  ];
  return sections.filter(Boolean).join('\n');
}

function failuresText(result: SuiteResult): string {
  const { cpu, suite, engine, failures, failedFiles } = result;
  const files = Object.entries(failedFiles).map(([file, cases]) => `${basename(file)} (${cases})`);
  const more = files.length > FILES_NAMED ? `, and ${files.length - FILES_NAMED} more` : '';
  const lines = [
    ...(files.length > 0 ? [`in ${files.slice(0, FILES_NAMED).join(', ')}${more}`] : []),
    ...failures.slice(0, FAILURES_SHOWN).map(formatFailure),
  ];
  const title = `${cpu} ${suite} (${engine}): ${count(failed(result))} failed`;
  return `${colors.red(printableLines(title))}\n${printableLines(lines.join('\n'))}\n`;
}

function summaryTable(results: readonly SuiteResult[]): string {
  const rows = results.map((result) => [
    printableLines(result.cpu),
    printableLines(result.suite),
    result.engine,
    ...[result.cases, result.passed, result.cycles].map(count),
    verdict(result),
  ]);
  const heading = ['CPU', 'Suite', 'Engine', 'Cases', 'Passed', 'Cycles', 'Result'];
  return table([heading.map(colors.bold), ...rows], [3, 4, 5]);
}

function verdict(result: SuiteResult): string {
  const { required, cases, passed, lacking } = result;
  const notRun = Object.entries(lacking).map(
    ([what, left]) => `${count(left)} not run: no ${what}${what.includes(' ') ? '' : '()'}`,
  );
  const score = `${((100 * passed) / cases).toFixed(1)}% (a score; not required)`;
  const outcome = !required ? score : passed === cases ? colors.green('pass') : colors.red('FAIL');
  return [...(cases > 0 ? [outcome] : []), ...notRun].join('; ');
}

/** Every engine runs the same cases, so those of `step` stand for all. */
function errataTable(results: readonly SuiteResult[]): string {
  const summaries = new Map([...vectorSets.values()].flat().map(({ name, summary }) => [name, summary]));
  const rows = results
    .filter(({ engine }) => engine === 'step')
    .flatMap(({ cpu, errata }) =>
      Object.entries(errata).map(([name, cases]) => [
        printableLines(cpu),
        name,
        count(cases),
        summaries.get(name)!,
      ]),
    );
  const heading = ['CPU', 'Erratum', 'Cases', 'What real chips do'];
  return rows.length > 0 ? table([heading.map(colors.bold), ...rows], [2]) : '';
}
