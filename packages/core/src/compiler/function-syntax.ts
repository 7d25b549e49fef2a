// Reads a function's source, for lowering.
import { parseExpressionAt, type AnyNode, type Function as FunctionNode } from 'acorn';

/** Thrown on meeting anything that is not integer arithmetic on the registers. The function is then called. */
export class NotLowerable extends Error {}

export function fail(): never {
  throw new NotLowerable();
}

const parsed = new WeakMap<object, FunctionNode>();

export function parse(target: unknown): FunctionNode {
  if (typeof target !== 'function') fail();
  if (!parsed.has(target)) {
    // A method or accessor is printed without `function`.
    const source = Function.prototype.toString
      .call(target)
      .replace(/^(?:[gs]et )?(?!function\b)\w+\s*\(/, 'function (');
    try {
      parsed.set(target, parseExpressionAt(source, 0, { ecmaVersion: 'latest' }) as FunctionNode);
    } catch {
      fail();
    }
  }
  const node = parsed.get(target)!;
  return node.params && !node.async && !node.generator ? node : fail();
}

export const nameOf = (node: AnyNode): string => (node.type === 'Identifier' ? node.name : fail());

export function hasReturn(node: AnyNode | null | undefined): boolean {
  if (node?.type === 'BlockStatement') return node.body.some(hasReturn);
  if (node?.type === 'IfStatement') return hasReturn(node.consequent) || hasReturn(node.alternate);
  return node?.type === 'ReturnStatement' || (node?.type === 'ForStatement' && hasReturn(node.body));
}
