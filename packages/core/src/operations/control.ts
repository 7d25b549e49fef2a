import type { BranchOperation, ImpliedOperation, Operation, ReadOperation } from './operation.js';

/** Clear C. */
export const CLC: ImpliedOperation = { mnemonic: 'CLC', run: (r) => (r.carry = 0) };
/** Set C. */
export const SEC: ImpliedOperation = { mnemonic: 'SEC', run: (r) => (r.carry = 1) };
/** Clear I. */
export const CLI: ImpliedOperation = { mnemonic: 'CLI', run: (r) => (r.irqDisable = 0) };
/** Set I. */
export const SEI: ImpliedOperation = { mnemonic: 'SEI', run: (r) => (r.irqDisable = 1) };
/** Clear D. */
export const CLD: ImpliedOperation = { mnemonic: 'CLD', run: (r) => (r.decimal = 0) };
/** Set D. */
export const SED: ImpliedOperation = { mnemonic: 'SED', run: (r) => (r.decimal = 1) };
/** Clear V. */
export const CLV: ImpliedOperation = { mnemonic: 'CLV', run: (r) => (r.overflow = 0) };

/** Branch if N is clear. */
export const BPL: BranchOperation = { mnemonic: 'BPL', run: (r) => (r.sign & 0x80) === 0 };
/** Branch if N is set. */
export const BMI: BranchOperation = { mnemonic: 'BMI', run: (r) => (r.sign & 0x80) !== 0 };
/** Branch if V is clear. */
export const BVC: BranchOperation = { mnemonic: 'BVC', run: (r) => r.overflow === 0 };
/** Branch if V is set. */
export const BVS: BranchOperation = { mnemonic: 'BVS', run: (r) => r.overflow !== 0 };
/** Branch if C is clear. */
export const BCC: BranchOperation = { mnemonic: 'BCC', run: (r) => r.carry === 0 };
/** Branch if C is set. */
export const BCS: BranchOperation = { mnemonic: 'BCS', run: (r) => r.carry !== 0 };
/** Branch if Z is clear. */
export const BNE: BranchOperation = { mnemonic: 'BNE', run: (r) => r.nonZero !== 0 };
/** Branch if Z is set. */
export const BEQ: BranchOperation = { mnemonic: 'BEQ', run: (r) => r.nonZero === 0 };
/** Branch always. */
export const BRA: BranchOperation = { mnemonic: 'BRA' };

/** Does nothing, with or without an operand to read. */
export const NOP: ImpliedOperation & ReadOperation = { mnemonic: 'NOP', run: () => undefined };

// These are all bus work, which their instruction's cycles describe.

/** Jump. */
export const JMP: Operation = { mnemonic: 'JMP' };
/** Jump to a subroutine. */
export const JSR: Operation = { mnemonic: 'JSR' };
/** Return from a subroutine. */
export const RTS: Operation = { mnemonic: 'RTS' };
/** Return from an interrupt. */
export const RTI: Operation = { mnemonic: 'RTI' };
/** Software interrupt. */
export const BRK: Operation = { mnemonic: 'BRK' };
/** Wait for an interrupt. */
export const WAI: Operation = { mnemonic: 'WAI' };
/** Stop until reset. */
export const STP: Operation = { mnemonic: 'STP' };
