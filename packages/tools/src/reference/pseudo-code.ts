// Pseudo-code is written once for the whole family. Printing it for fewer chips leaves out what cannot happen on them.
import { isKind, type ChipKind } from './chip-kind.js';

/** Statements, each with an optional `; comment`. A nested list is the block of the `if`, `else` or `for` before it. */
export type PseudoCode = readonly (string | PseudoCode)[];

/** One opcode that the pseudo-code must be true of. */
export interface Case {
  readonly kind: ChipKind;
  readonly mode: string;
}

const INDENT = '    ';
const NATIVE_ONLY = ['M = 0', 'X flag = 0', 'E = 0'];
/** A longer statement does not push the other lines' comments further out. */
const MAX_COMMENT_COLUMN = 44;

/** The text of `code` for these cases, with its comments lined up. */
export function printPseudoCode(code: PseudoCode, cases: readonly Case[]): string {
  const lines = linesOf(code, cases).map((line) => line.split(' ; ') as [string, string?]);
  const widths = lines.map(([statement, comment]) => (comment ? statement.length : 0));
  const column = Math.max(...widths.filter((width) => width <= MAX_COMMENT_COLUMN), 0);
  return lines
    .map(([statement, comment]) => (comment ? `${statement.padEnd(column)}  ; ${comment}` : statement))
    .join('\n');
}

function linesOf(code: PseudoCode, cases: readonly Case[]): string[] {
  const [first, block, next, otherwise] = code;
  if (first === undefined) return [];
  if (typeof first !== 'string') return [...indented(first, cases), ...linesOf(code.slice(1), cases)];
  const [, condition, comment = ''] = /^if ([^;]*):( ; .*)?$/.exec(first) ?? [];
  if (condition === undefined) return [first, ...linesOf(code.slice(1), cases)];

  const hasElse = typeof next === 'string' && next.startsWith('else:');
  const rest = linesOf(code.slice(hasElse ? 4 : 2), cases);
  const terms = condition.split(' and ');
  const mayHold = cases.filter((one) => terms.every((term) => truthOf(term, one) !== false));
  const mayFail = cases.filter((one) => terms.some((term) => truthOf(term, one) !== true));
  if (mayFail.length === 0) return [...linesOf(block as PseudoCode, cases), ...rest];
  if (mayHold.length === 0) return [...linesOf(hasElse ? (otherwise as PseudoCode) : [], cases), ...rest];
  const open = terms.filter((term) => cases.some((one) => truthOf(term, one) !== true));
  return [
    `if ${open.join(' and ')}:${comment}`,
    ...indented(block as PseudoCode, mayHold),
    ...(hasElse ? [next, ...indented(otherwise as PseudoCode, mayFail)] : []),
    ...rest,
  ];
}

function indented(block: PseudoCode, cases: readonly Case[]): string[] {
  return linesOf(block, cases).map((line) => INDENT + line);
}

/** Undefined if it depends on the registers. */
function truthOf(term: string, { kind, mode }: Case): boolean | undefined {
  const [subject, name] = term.split(' is ');
  if (subject === 'chip') return isKind(kind, name!);
  if (subject === 'mode') return name!.startsWith('not ') ? name !== `not ${mode}` : name === mode;
  return NATIVE_ONLY.includes(term) && kind !== '65816' ? false : undefined;
}
