// Writes core's shared operations out in place. V8 could inline them itself, but from a budget that is better spent
// on the host's bus, and only once the code is hot.
import { parseExpressionAt, type AnyNode, type Expression, type Function as FunctionNode } from 'acorn';
import type { Identifier, MemberExpression, Statement } from 'acorn';
import * as arithmetic from '../operations/arithmetic.js';
import * as operations from '../operations/index.js';

/** Source text for each name in scope. */
type Scope = ReadonlyMap<string, string>;

/** Only these are inlined, because only for them is it known what their free names mean. */
const shared = new Set<unknown>(
  Object.values(operations).map((value) => ('run' in value ? value.run : value)),
);
const helpers: Readonly<Record<string, unknown>> = arithmetic;

/** Thrown on meeting anything but constants, expressions, `if`/`else` and a last `return`. */
class TooComplex extends Error {}

const isNode = (value: unknown): value is AnyNode =>
  typeof value === 'object' && value !== null && 'type' in value;

/** The text of a function or method, as an expression. */
function sourceOf(target: unknown): string {
  const source = String(target).replace(/^get /, '');
  return /^(?!function\b)\w+\(/.test(source) ? `function ${source}` : source;
}

class Expansion {
  private temporaries = 0;

  /** The call as one expression. Its value is the function's result. */
  call(target: unknown, args: readonly string[], self?: string): string {
    const source = sourceOf(target);
    const { params, body } = parseExpressionAt(source, 0, { ecmaVersion: 'latest' }) as FunctionNode;
    const scope = new Map(self ? [['this', self]] : []);
    const parts = params.flatMap((param, n) =>
      this.bind(scope, (param as Identifier).name, args[n] ?? 'undefined'),
    );
    if (body.type !== 'BlockStatement') parts.push(this.expression(source, body, scope));
    else parts.push(...body.body.flatMap((statement) => this.statement(source, statement, scope)));
    return `(${parts.join(', ')})`;
  }

  /** Anything that could change, or have an effect, is worked out once into a temporary. */
  private bind(scope: Map<string, string>, name: string, value: string): string[] {
    const isFixed = /^\w+$/.test(value);
    scope.set(name, isFixed ? value : `t${this.temporaries++}`);
    return isFixed ? [] : [`${scope.get(name)} = ${value}`];
  }

  private statement(source: string, node: Statement, scope: Map<string, string>): string[] {
    const print = (part: Expression): string => this.expression(source, part, scope);
    if (node.type === 'ExpressionStatement') return [print(node.expression)];
    if (node.type === 'ReturnStatement' && node.argument) return [print(node.argument)];
    if (node.type === 'VariableDeclaration' && node.kind === 'const') {
      return node.declarations.flatMap(({ id, init }) =>
        this.bind(scope, (id as Identifier).name, print(init!)),
      );
    }
    if (node.type === 'IfStatement') {
      const [yes, no] = [node.consequent, node.alternate].map((branch) => {
        if (branch?.type !== 'ExpressionStatement') throw new TooComplex();
        return print(branch.expression);
      });
      return [`(${print(node.test)}) ? (${yes}) : (${no})`];
    }
    throw new TooComplex();
  }

  private expression(source: string, node: AnyNode, scope: Scope): string {
    const print = (part: AnyNode): string => this.expression(source, part, scope);
    if (node.type === 'Identifier' || node.type === 'ThisExpression') {
      const name = node.type === 'Identifier' ? node.name : 'this';
      if (!scope.has(name) && name !== 'undefined') throw new TooComplex();
      return scope.get(name) ?? name;
    }
    if (node.type === 'AssignmentExpression' && accessorOf(node.left)) throw new TooComplex();
    if (node.type === 'MemberExpression' && !node.computed) {
      const getter = accessorOf(node)?.get;
      return getter ? this.call(getter, [], print(node.object)) : `${print(node.object)}.${nameOf(node)}`;
    }
    if (node.type === 'CallExpression') {
      const { callee } = node;
      if (callee.type === 'Identifier' && callee.name in helpers) {
        return this.call(helpers[callee.name], node.arguments.map(print));
      }
      if (callee.type === 'MemberExpression' && print(callee.object) === 's') {
        return this.call(
          Reflect.get(operations.Registers.prototype, nameOf(callee)),
          node.arguments.map(print),
          's',
        );
      }
    }
    // Any other syntax is kept, around its rewritten parts.
    const parts = Object.values(node).flat().filter(isNode);
    let [text, from] = ['', node.start];
    for (const part of parts.sort((left, right) => left.start - right.start)) {
      text += source.slice(from, part.start) + print(part);
      from = part.end;
    }
    return text + source.slice(from, node.end);
  }
}

const nameOf = ({ property }: MemberExpression): string => (property as Identifier).name;

function accessorOf(node: AnyNode): PropertyDescriptor | undefined {
  if (node.type !== 'MemberExpression') return undefined;
  const member = Object.getOwnPropertyDescriptor(operations.Registers.prototype, nameOf(node));
  return member?.get ? member : undefined;
}

/**
 * A call of one of core's operations as an expression, which may assign to temporaries `t0`, `t1` and so on.
 * Undefined for any other function, which must be called.
 */
export function inline(target: unknown, args: readonly string[]): string | undefined {
  // An argument that is itself written out would share its temporaries with this call.
  if (!shared.has(target) || args.some((arg) => /\bt\d+ = /.test(arg))) return undefined;
  try {
    return new Expansion().call(target, args).replace(/\s+/g, ' ');
  } catch (error) {
    if (error instanceof TooComplex) return undefined;
    throw error;
  }
}
