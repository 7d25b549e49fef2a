// The values that translated code works out. Equal ones are one node, and each knows its range, so that most of an
// instruction's masks, carries and page look-ups fold away once its operand is known.
import { calculate, type Operator } from '@cpu65/core/recompiling';

export type Load = 'load8' | 'load16' | 'load32';

/** The operators that are left once `&&` and `||` have become arithmetic. */
export type Arithmetic = Exclude<Operator, '&&' | '||'>;

/**
 * A register is its cell as the segment found it. A load is from the heap, at `left + right` with `right` constant.
 * A selection is `test ? left : right`.
 */
export interface Node {
  readonly operator: Arithmetic | Load | 'select' | 'register';
  readonly left: Value;
  readonly right: Value;
  readonly test: Value;
  readonly name: string;
  readonly least: number;
  readonly most: number;
  /** The bits that may be 1. */
  readonly bits: number;
  readonly id: number;
}

export type Value = number | Node;

const LEAST = -0x80000000;
const MOST = 0x7fffffff;
const COMMUTATIVE = new Set<Operator>(['+', '*', '&', '|', '^', '===', '!==']);

export const leastOf = (value: Value): number => (typeof value === 'number' ? value : value.least);
export const mostOf = (value: Value): number => (typeof value === 'number' ? value : value.most);
const bitsOf = (value: Value): number => (typeof value === 'number' ? value : value.bits);
const textOf = (value: Value): string | number => (typeof value === 'number' ? value : `n${value.id}`);
const isLowMask = (mask: number): boolean => mask > 0 && (mask & (mask + 1)) === 0;

/** `value` as `rest operator constant`, or else with the constant that changes nothing. */
export function split(value: Value, operator: '+' | '&' | '<<' | '>>'): [rest: Value, constant: number] {
  if (typeof value === 'number' && operator === '+') return [0, value];
  const fits = typeof value === 'object' && value.operator === operator && typeof value.right === 'number';
  return fits ? [value.left, value.right] : [value, operator === '&' ? -1 : 0];
}

/** The least and most result, and the bits that it may have. */
function boundsOf(operator: Arithmetic, left: Value, right: Value): [number, number, number] {
  const [low, high, bits] = [leastOf(left), mostOf(left), bitsOf(left)];
  const [rightLow, rightHigh, rightBits] = [leastOf(right), mostOf(right), bitsOf(right)];
  const ofBits = (mask: number): [number, number, number] => (mask < 0 ? [LEAST, MOST, mask] : [0, mask, mask]);
  const ofTest = (always: boolean, never: boolean): [number, number, number] => [+always, +!never, 1];
  const isApart = high < rightLow || low > rightHigh;
  const shift = typeof right === 'number' ? right & 31 : undefined;
  switch (operator) {
    case '+':
      return [low + rightLow, high + rightHigh, (bits & rightBits) === 0 ? bits | rightBits : -1];
    case '-':
      return [low - rightHigh, high - rightLow, -1];
    case '*':
      return low >= 0 && rightLow >= 0 ? [low * rightLow, high * rightHigh, -1] : ofBits(-1);
    case '&':
      return ofBits(bits & rightBits);
    case '|':
      return (bits & rightBits) === 0 ? boundsOf('+', left, right) : ofBits(bits | rightBits);
    case '^':
      return ofBits(bits | rightBits);
    case '<<':
      return shift === undefined ? ofBits(-1) : [low * 2 ** shift, high * 2 ** shift, bits << shift];
    case '>>':
      return shift === undefined ? ofBits(-1) : [low >> shift, high >> shift, bits >> shift];
    case '>>>':
      return ofBits(shift === undefined ? -1 : (bits >>> shift) | 0);
    case '===':
      return ofTest(false, isApart);
    case '!==':
      return ofTest(isApart, false);
    case '>':
      return ofTest(low > rightHigh, high <= rightLow);
    case '>=':
      return ofTest(low >= rightHigh, high < rightLow);
  }
}

/** Makes the values of one segment. */
export class Values {
  private readonly nodes = new Map<string, Node>();

  /** @param joinsBytes - Whether two bytes read as a word are one load, which is slow if they were stored apart. */
  constructor(private readonly joinsBytes = false) {}

  register(name: string, least = LEAST, most = MOST, bits = -1): Value {
    return this.node('register', 0, 0, least, most, bits, 0, name);
  }

  load(operator: Load, base: Value, offset: number): Value {
    if (typeof base === 'number') [base, offset] = [0, base + offset];
    if (operator === 'load32') return this.node(operator, base, offset, LEAST, MOST, -1);
    return this.node(operator, base, offset, 0, operator === 'load8' ? 0xff : 0xffff, -1);
  }

  /** 1 where the value is not 0. */
  truth(value: Value): Value {
    return (bitsOf(value) & ~1) === 0 ? value : this.binary('!==', value, 0);
  }

  select(test: Value, yes: Value, no: Value): Value {
    if (typeof test === 'number') return test !== 0 ? yes : no;
    if (yes === no) return yes;
    if (yes === 1 && no === 0) return this.truth(test);
    if (yes === 0 && no === 1) return this.binary('===', test, 0);
    const [least, most] = [Math.min(leastOf(yes), leastOf(no)), Math.max(mostOf(yes), mostOf(no))];
    return this.node('select', yes, no, least, most, bitsOf(yes) | bitsOf(no), test);
  }

  binary(operator: Operator, left: Value, right: Value): Value {
    if (typeof left === 'number') {
      if (typeof right === 'number') return calculate(operator, left, right);
      if (COMMUTATIVE.has(operator)) return this.binary(operator, right, left);
    }
    if (operator === '&&' || operator === '||') {
      return this.binary(operator === '&&' ? '&' : '|', this.truth(left), this.truth(right));
    }
    const simpler = typeof right === 'number' ? this.withConstant(operator, left as Node, right) : this.withNodes(operator, left, right);
    if (simpler !== undefined) return simpler;
    const [least, most, bits] = boundsOf(operator, left, right);
    return least < LEAST || most > MOST ? this.node(operator, left, right, LEAST, MOST, bits) : this.node(operator, left, right, least, most, bits);
  }

  private withConstant(operator: Arithmetic, left: Node, right: number): Value | undefined {
    if (right === 0 && ['+', '-', '|', '^', '<<', '>>'].includes(operator)) return left;
    if (operator === '-') return this.binary('+', left, -right | 0);
    if (operator === '&') return this.masked(left, right);
    // As a sum, the constant can go on into the offset of a load.
    if (operator === '|' && (left.bits & right) === 0) return this.binary('+', left, right);
    if (operator === '!==' && right === 0 && left.bits === 1) return left;
    if (operator !== '+') return undefined;
    const [rest, constant] = split(left, '+');
    return constant === 0 ? undefined : this.binary('+', rest, (constant + right) | 0);
  }

  private masked(value: Node, mask: number): Value | undefined {
    if ((value.bits & ~mask) === 0) return value;
    const [unmasked, innerMask] = split(value, '&');
    if (innerMask !== -1) return this.binary('&', unmasked, innerMask & mask);
    if (value.operator === '|' && (bitsOf(value.right) & mask) === 0) return this.binary('&', value.left, mask);
    if (!isLowMask(mask)) return undefined;
    // The low bits of a sum depend only on the low bits of its terms.
    const [rest, constant] = split(value, '+');
    const [inner, restMask] = split(rest, '&');
    if (constant !== 0 && (constant & mask) === 0) return this.binary('&', rest, mask);
    if (constant === 0 || restMask === -1 || (mask & ~restMask) !== 0) return undefined;
    return this.binary('&', this.binary('+', inner, constant), mask);
  }

  private withNodes(operator: Arithmetic, left: Value, right: Node): Value | undefined {
    if (operator === '+') {
      const [[first, firstConstant], [second, secondConstant]] = [split(left, '+'), split(right, '+')];
      if ((firstConstant | secondConstant) === 0) return undefined;
      return this.binary('+', this.binary('+', first, second), (firstConstant + secondConstant) | 0);
    }
    if (operator !== '|' || !this.joinsBytes || typeof left === 'number' || left.operator !== 'load8') return undefined;
    const [high, shift] = split(right, '<<');
    const follows = typeof high === 'object' && high.operator === 'load8' && high.left === left.left;
    const offset = left.right as number;
    return follows && shift === 8 && high.right === offset + 1 ? this.load('load16', left.left, offset) : undefined;
  }

  private node(operator: Node['operator'], left: Value, right: Value, least: number, most: number, bits: number, test: Value = 0, name = ''): Value {
    if (least >= 0) bits &= most === 0 ? 0 : -1 >>> Math.clz32(most);
    if (bits >= 0) [least, most] = [Math.max(least, 0), Math.min(most, bits)];
    if (least === most) return least;
    const key = `${operator} ${textOf(left)} ${textOf(right)} ${textOf(test)}${name}`;
    let node = this.nodes.get(key);
    if (!node) this.nodes.set(key, (node = { operator, left, right, test, name, least, most, bits, id: this.nodes.size }));
    return node;
  }
}
