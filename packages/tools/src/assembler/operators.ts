import type { AddressSize } from '../ca65.js';

/** An operator or built-in function of one value. */
export interface UnaryOperator {
  readonly apply: (value: bigint) => bigint;
  /** The bytes in the result whatever the value is, which sizes an address that is not yet known. */
  readonly size?: AddressSize;
}

/** An operator of two values. One of higher `precedence` binds tighter. */
export interface BinaryOperator {
  readonly precedence: number;
  /** Has no result for a division by zero. */
  readonly apply: (left: bigint, right: bigint) => bigint | undefined;
}

const truth = (condition: boolean): bigint => (condition ? 1n : 0n);
const byteAt = (bit: bigint): UnaryOperator => ({
  apply: (value) => (value >> bit) & 0xffn,
  size: 1,
});
const wordAt = (bit: bigint): UnaryOperator => ({
  apply: (value) => (value >> bit) & 0xffffn,
  size: 2,
});

/** Shifting by the width of a value already clears it, and a huge count would exhaust memory. */
const shiftCount = (count: bigint): bigint => (count < 0n || count > 64n ? 64n : count);

function bySpelling<T>(rows: readonly (readonly [spellings: string, operator: T])[]): ReadonlyMap<string, T> {
  return new Map(
    rows.flatMap(([spellings, operator]) => spellings.split(' ').map((name) => [name, operator])),
  );
}

/** These bind tighter than any binary operator: `<label+1` is `(<label)+1`. */
export const UNARY_OPERATORS = bySpelling<UnaryOperator>([
  ['+', { apply: (value) => value }],
  ['-', { apply: (value) => -value }],
  ['~ .bitnot', { apply: (value) => ~value }],
  ['< .lobyte', byteAt(0n)],
  ['> .hibyte', byteAt(8n)],
  ['^ .bankbyte', byteAt(16n)],
  ['.loword', wordAt(0n)],
  ['.hiword', wordAt(16n)],
]);

/** This binds loosest of all: `!a+b` is `!(a+b)`. */
export const NOT: UnaryOperator = { apply: (value) => truth(value === 0n), size: 1 };

/** Operators of this precedence or lower give 0 or 1. */
export const COMPARISON = 3;

/** With ca65's precedence, which is not C's. */
export const BINARY_OPERATORS = bySpelling<BinaryOperator>([
  ['*', { precedence: 5, apply: (left, right) => left * right }],
  ['/', { precedence: 5, apply: (left, right) => (right === 0n ? undefined : left / right) }],
  ['.mod', { precedence: 5, apply: (left, right) => (right === 0n ? undefined : left % right) }],
  ['& .bitand', { precedence: 5, apply: (left, right) => left & right }],
  ['^ .bitxor', { precedence: 5, apply: (left, right) => left ^ right }],
  ['<< .shl', { precedence: 5, apply: (left, right) => left << shiftCount(right) }],
  ['>> .shr', { precedence: 5, apply: (left, right) => BigInt.asUintN(64, left) >> shiftCount(right) }],
  ['+', { precedence: 4, apply: (left, right) => left + right }],
  ['-', { precedence: 4, apply: (left, right) => left - right }],
  ['| .bitor', { precedence: 4, apply: (left, right) => left | right }],
  ['=', { precedence: 3, apply: (left, right) => truth(left === right) }],
  ['<>', { precedence: 3, apply: (left, right) => truth(left !== right) }],
  ['<', { precedence: 3, apply: (left, right) => truth(left < right) }],
  ['>', { precedence: 3, apply: (left, right) => truth(left > right) }],
  ['<=', { precedence: 3, apply: (left, right) => truth(left <= right) }],
  ['>=', { precedence: 3, apply: (left, right) => truth(left >= right) }],
  ['&& .and', { precedence: 2, apply: (left, right) => truth(left !== 0n && right !== 0n) }],
  ['.xor', { precedence: 2, apply: (left, right) => truth((left !== 0n) !== (right !== 0n)) }],
  ['|| .or', { precedence: 1, apply: (left, right) => truth(left !== 0n || right !== 0n) }],
]);
