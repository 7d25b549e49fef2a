import { FileError, type FilePlace } from '../file-error.js';
import { parseNumber } from '../text/number.js';
import { quoted } from '../text/printable.js';
import type { Cursor } from './cursor.js';
import { MAX_DEPTH, type Expression, type Term } from './expression.js';
import { BINARY_OPERATORS, NOT, UNARY_OPERATORS } from './operators.js';
import type { Scope } from './scope.js';

/** As in `lda.w`, which asar and WLA DX take. */
const SIZE_SUFFIX = /^\.[bwl]$/i;
const UNARY = /[-+~<>^]|\.[a-z]+/iy;
const BINARY = /<<|>>|<>|<=|>=|&&|\|\||[-+*/&|^<>=]|\.[a-z]+/iy;
const LOGICAL_NOT = /!|\.not\b/iy;
const NUMBER = /[$&%\d]\w*/y;
const CHARACTER = /'.'/y;
const SYMBOL = /@\w+|[a-z_]\w*/iy;
const UNNAMED_LABEL = /:(\++|-+)/y;

/** Reads one expression. `address` is the value of `*`. */
export function parseExpression(cursor: Cursor, scope: Scope, address: number): Expression {
  const { place } = cursor;
  const parser = new ExpressionParser(cursor, scope, address);
  parser.expression();
  return { terms: parser.terms, place };
}

class ExpressionParser {
  readonly terms: Term[] = [];
  private depth = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly scope: Scope,
    private readonly address: number,
  ) {}

  expression(lowestPrecedence = 0): void {
    this.value();
    for (;;) {
      const start = this.cursor.position;
      const operator = BINARY_OPERATORS.get(this.cursor.take(BINARY)?.toLowerCase() ?? '');
      if (!operator || operator.precedence < lowestPrecedence) {
        this.cursor.position = start;
        return;
      }
      this.nested(() => this.expression(operator.precedence + 1));
      this.terms.push(operator);
    }
  }

  private value(): void {
    const { cursor } = this;
    if (cursor.accept('(')) {
      this.nested(() => this.expression());
      cursor.expect(')');
    } else if (cursor.take(LOGICAL_NOT)) {
      this.nested(() => this.expression());
      this.terms.push(NOT);
    } else if (cursor.sees(UNARY)) {
      const { place } = cursor;
      const name = cursor.take(UNARY)!;
      const operator = UNARY_OPERATORS.get(name.toLowerCase());
      if (!operator)
        throw new FileError(
          SIZE_SUFFIX.test(name)
            ? `ca65's syntax has no ${quoted(name)}; put z:, a: or f: before an address, or use .a16 and .i16`
            : `unknown function ${quoted(name)}`,
          place,
        );
      this.nested(() => this.value());
      this.terms.push(operator);
    } else {
      this.terms.push(this.atom());
    }
  }

  private atom(): Term {
    const { cursor, scope } = this;
    const { place } = cursor;
    if (cursor.sees(NUMBER)) return numberValue(cursor.take(NUMBER)!, place);
    if (cursor.sees(SYMBOL)) return scope.find(cursor.take(SYMBOL)!, place);
    if (cursor.sees(UNNAMED_LABEL)) return scope.findUnnamed(cursor.take(UNNAMED_LABEL)!, place);
    if (cursor.sees(CHARACTER)) return BigInt(asciiCodes(cursor.take(CHARACTER)!, place)[0]!);
    if (cursor.accept('*')) return BigInt(this.address);
    return cursor.failExpecting('a value');
  }

  private nested(parse: () => void): void {
    if (++this.depth > MAX_DEPTH) {
      throw new FileError(`the expression is nested over ${MAX_DEPTH} deep`, this.cursor.place);
    }
    parse();
    this.depth--;
  }
}

function numberValue(text: string, place: FilePlace): bigint {
  const value = parseNumber(text);
  if (value === undefined) throw new FileError(`${quoted(text)} is not a number`, place);
  if (value > 0xffffffff) throw new FileError(`${quoted(text)} does not fit in 32 bits`, place);
  return BigInt(value);
}

/** The bytes between the quotation marks of `literal`. Only ASCII is the same however the file was saved. */
export function asciiCodes(literal: string, place: FilePlace): number[] {
  return [...literal.slice(1, -1)].map((character, index) => {
    if (character <= '\x7f') return character.charCodeAt(0);
    const column = place.column! + 1 + index;
    throw new FileError(`${quoted(character)} is not ASCII; write its bytes as numbers`, {
      ...place,
      column,
    });
  });
}
