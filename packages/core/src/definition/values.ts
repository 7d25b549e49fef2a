/** The registers that a step can name, as `Registers` holds them. */
export type RegisterName =
  'a' | 'x' | 'y' | 's' | 'pc' | 'd' | 'programBank' | 'dataBank' | 'decimal' | 'irqDisable';

/** The latches, which carry values from one cycle of an instruction to the next. */
export type LatchName = 'address' | 'pointer' | 'data';

/** Somewhere that holds a number. */
export type Place =
  | { readonly kind: 'register'; readonly name: RegisterName }
  | { readonly kind: 'latch'; readonly name: LatchName }
  | { readonly kind: 'own'; readonly name: string };

/** A plain function of the registers, and the arguments that follow them. */
export interface Call {
  readonly kind: 'call';
  readonly target: (registers: never, ...args: never[]) => unknown;
  readonly args: readonly Value[];
  /** Set for those of core that work on the pins or halt the CPU. They need a whole CPU, and change no register. */
  readonly isPinAction?: true;
}

/** The arithmetic and comparisons that a value can use. */
export type Operator = '+' | '-' | '&' | '|' | '^' | '<<' | '>>' | '===' | '!==' | '>' | '&&' | '||';

/** A number or truth value that is worked out while the CPU runs, described as data. */
export type Value =
  | number
  | Place
  | Call
  | { readonly kind: 'byteRead' }
  | { readonly kind: 'binary'; readonly operator: Operator; readonly left: Value; readonly right: Value }
  | { readonly kind: 'not'; readonly test: Value }
  | { readonly kind: 'choice'; readonly test: Value; readonly yes: Value; readonly no: Value }
  | { readonly kind: 'labelled'; readonly label: string; readonly value: Value };

/** A register that can index an address. */
export interface IndexRegister {
  readonly kind: 'register';
  readonly name: 'x' | 'y';
}

/** The accumulator, at the width M gives it. */
export const A: Place = { kind: 'register', name: 'a' };
/** The X register. */
export const X: IndexRegister = { kind: 'register', name: 'x' };
/** The Y register. */
export const Y: IndexRegister = { kind: 'register', name: 'y' };
/** The stack pointer, with its page. */
export const S: Place = { kind: 'register', name: 's' };
/** The program counter, which moves on as each byte is fetched. */
export const PC: Place = { kind: 'register', name: 'pc' };
/** The direct-page register. */
export const D: Place = { kind: 'register', name: 'd' };
/** PBR, in place as bits 16-23. */
export const programBank: Place = { kind: 'register', name: 'programBank' };
/** DBR, in place as bits 16-23. */
export const dataBank: Place = { kind: 'register', name: 'dataBank' };
/** The D flag, 0 or 1. */
export const decimalFlag: Place = { kind: 'register', name: 'decimal' };
/** The I flag, 0 or 1. */
export const irqDisableFlag: Place = { kind: 'register', name: 'irqDisable' };

/** One of the definition's own `registers` or `latches`. */
export const own = (name: string): Place => ({ kind: 'own', name });

// Snapshots store the latches, so what each holds in a given cycle must never change.

/** The latch for the effective address, bank included. */
export const address: Place = { kind: 'latch', name: 'address' };
/** The 16-bit latch for a pointer's own address, or a jump's target. */
export const pointer: Place = { kind: 'latch', name: 'pointer' };
/** The latch for an operand or result, as wide as the widest register. */
export const data: Place = { kind: 'latch', name: 'data' };

/** The byte that the cycle just before this step read. A later cycle can use it only from a latch. */
export const byteRead: Value = { kind: 'byteRead' };

const binary = (operator: Operator, left: Value, right: Value): Value => ({
  kind: 'binary',
  operator,
  left,
  right,
});

/** `left + right`, unwrapped. */
export function plus(left: Value, right: Value): Value {
  if (right === 0) return left;
  return typeof right === 'number' && right < 0 ? minus(left, -right) : binary('+', left, right);
}
/** `left - right`, unwrapped. */
export const minus = (left: Value, right: Value): Value => binary('-', left, right);
/** Bitwise AND. */
export const and = (left: Value, right: Value): Value => binary('&', left, right);
/** Bitwise OR. */
export const or = (left: Value, right: Value): Value => binary('|', left, right);
/** Whether the two are equal. */
export const equals = (left: Value, right: Value): Value => binary('===', left, right);
/** Whether the two differ. */
export const differs = (left: Value, right: Value): Value => binary('!==', left, right);
/** Whether `left` is the greater. */
export const exceeds = (left: Value, right: Value): Value => binary('>', left, right);
/** Whether both tests hold. */
export const both = (left: Value, right: Value): Value => binary('&&', left, right);
/** Whether at least one test holds. */
export const either = (left: Value, right: Value): Value => binary('||', left, right);
/** Whether a test fails. */
export const not = (test: Value): Value => ({ kind: 'not', test });
/** `yes` if the test holds, else `no`. */
export const choose = (test: Value, yes: Value, no: Value): Value => ({ kind: 'choice', test, yes, no });

/** Byte `n` of a value, where 0 is the lowest. */
export const byteOf = (value: Value, n: number): Value =>
  and(n === 0 ? value : binary('>>', value, 8 * n), 0xff);
/** A byte moved to position `n`. */
export const asByte = (value: Value, n: number): Value => (n === 0 ? value : binary('<<', value, 8 * n));
/** A byte read as a distance from -128 to 127. */
export const signed = (value: Value): Value => binary('>>', binary('<<', value, 24), 24);
/** Whether two addresses lie in different pages. */
export const inOtherPage = (left: Value, right: Value): Value => exceeds(binary('^', left, right), 0xff);

/** Calls a plain function with the registers and these arguments. */
export const call = (target: Call['target'], ...args: Value[]): Call => ({ kind: 'call', target, args });

/** Gives an address the name that the reference's bus tables print. */
export const labelled = (label: string, value: Value): Value => ({ kind: 'labelled', label, value });
