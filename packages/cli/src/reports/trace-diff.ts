import {
  printable,
  type FieldDifference,
  type LogLine,
  type TraceDiff,
  type TraceDiffSide,
} from '@cpu65/tools';
import { colors } from '../output.js';
import { table } from '../table.js';
import { counted } from './text.js';

const MAX_SHOWN_LENGTH = 200;

/** The verdict, the fields that differ, and each log's lines around that place. */
export function traceDiffReport(diff: TraceDiff): string {
  const { outcome, left, right } = diff;
  const excerpts = outcome === 'same' ? [] : [excerpt(left), excerpt(right)];
  return [verdict(diff), ...excerpts, coverage(diff)].join(outcome === 'same' ? '' : '\n');
}

function verdict({ outcome, matched, differences, left, right }: TraceDiff): string {
  const agreed = counted(matched, 'instruction');
  if (outcome === 'same') return `${colors.green('No difference')} in ${agreed}.\n`;
  if (outcome === 'length') {
    const [ended, longer] = left.at ? [right, left] : [left, right];
    return `The logs agree for ${agreed}. Then ${printable(ended.name)} ends, and ${place(longer)} goes on.\n`;
  }
  const heading = `${colors.red('First difference')} at instruction ${left.at!.instruction}:\n`;
  const rows = [['', '', place(left), place(right)], ...differences.map(differenceRow)];
  const hint =
    matched > 0 ? 'A line shows the state before its instruction, so look at the one above it.\n' : '';
  return heading + table(rows) + hint;
}

function differenceRow({ field, left, right, flags }: FieldDifference): string[] {
  const note = flags ? `in ${[...flags].join(', ')}` : field === 'cycles' ? 'since the first line' : '';
  return ['', colors.bold(field.toUpperCase()), left, right, note];
}

function place({ name, at }: TraceDiffSide): string {
  return `${printable(name)} line ${at!.line}`;
}

function excerpt({ name, before, at, after }: TraceDiffSide): string {
  const width = String((after.at(-1) ?? at ?? before.at(-1))?.line).length;
  const row = ({ line, text }: LogLine): string =>
    `${String(line).padStart(width)}  ${printable(text.slice(0, MAX_SHOWN_LENGTH)).trimEnd()}`;
  const around = (line: LogLine): string => `  ${row(line)}`;
  const marked = colors.red(`> ${at ? row(at) : '(end of the log)'}`);
  return [colors.bold(printable(name)), ...before.map(around), marked, ...after.map(around), ''].join('\n');
}

/** What was not looked at matters as much as the verdict. */
function coverage({ compared, left, right }: TraceDiff): string {
  const skipped = [left, right]
    .filter(({ skippedLines }) => skippedLines > 0)
    .map(({ name, skippedLines }) => `Skipped ${counted(skippedLines, 'other line')} of ${printable(name)}.`);
  const fields = compared.map((field) => field.toUpperCase()).join(' ') || 'nothing';
  return `${colors.dim([`Compared: ${fields}.`, ...skipped].join(' '))}\n`;
}
