import type { Width } from '../variant.js';
import type { Registers } from './registers.js';

/** What an instruction does to the registers, apart from any bus access. */
export interface Operation {
  readonly mnemonic: string;
  /** Other spellings that assemblers accept. */
  readonly aliases?: readonly string[];
  /** How wide its operand is: as M or X says, or fixed. The default is 8 bits. */
  readonly size?: 'm' | 'x' | Width;
  /** Whether it obeys the D flag, which costs a cycle on some chips. */
  readonly decimal?: boolean;
}

/** Takes a value from memory or the stack. */
export interface ReadOperation extends Operation {
  run(r: Registers, value: number, width: Width): void;
}

/** Gives a value to store or push. */
export interface WriteOperation extends Operation {
  run(r: Registers, width: Width): number;
}

/** Turns a value into the one that replaces it. */
export interface ModifyOperation extends Operation {
  /** Passed on to `run`, so that one function serves a family such as RMB0 to RMB7. */
  readonly mask?: number;
  run(r: Registers, value: number, width: Width, mask: number): number;
}

/** Works on registers alone. */
export interface ImpliedOperation extends Operation {
  run(r: Registers, width: Width): void;
}

/** Says whether a branch is taken. Without `run`, it always is. */
export interface BranchOperation extends Operation {
  run?(r: Registers): boolean;
}
