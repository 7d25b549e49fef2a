import type { ErrorLog } from './assembly-error.js';
import { Cursor } from './cursor.js';
import type { Definition } from './expression.js';
import { Scope } from './scope.js';

/** The colon of `bne :+` belongs to the operand, and that of `name := 1` to the assignment. */
const LABEL = /(@\w+|[a-z_]\w*)?\s*:(?![-+=])/iy;
const ASSIGNMENT = /(@\w+|[a-z_]\w*)\s*:?=/iy;
const AFTER_NAME = /[\s:=]/;
const END = /\.end\b/iy;

/** A line whose names have been declared. Its cursor stands just after them. */
export interface Statement {
  readonly cursor: Cursor;
  readonly labels: readonly Definition[];
  /** The name that the rest of the line gives a value to. */
  readonly constant: Definition | undefined;
  readonly scope: Scope;
}

/** The first pass. It declares every name, so that the second can tell a forward reference from a mistake. */
export function declareNames(lines: readonly string[], file: string | undefined, log: ErrorLog): Statement[] {
  const statements: Statement[] = [];
  let scope = new Scope();

  function declare(cursor: Cursor, pattern: RegExp): Definition {
    const { place } = cursor;
    const name = cursor.take(pattern)!.split(AFTER_NAME, 1)[0]!;
    const definition = { name, place, constant: pattern === ASSIGNMENT };
    log.attempt(() => (scope = scope.declare(definition)));
    return definition;
  }

  for (const [index, text] of lines.entries()) {
    const cursor = new Cursor(text, index + 1, file);
    if (cursor.atEnd) continue;
    const labels: Definition[] = [];
    while (cursor.sees(LABEL) && !log.has(cursor.line)) labels.push(declare(cursor, LABEL));
    const constant = cursor.sees(ASSIGNMENT) ? declare(cursor, ASSIGNMENT) : undefined;
    statements.push({ cursor, labels, constant, scope });
    if (cursor.sees(END)) break;
  }
  return statements;
}
