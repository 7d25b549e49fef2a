import type { ImpliedOperation, ReadOperation, WriteOperation } from './operation.js';

/** Load A. */
export const LDA: ReadOperation = {
  mnemonic: 'LDA',
  size: 'm',
  run: (r, value, w) => (r.a = r.setNZ(value, w)),
};
/** Load X. */
export const LDX: ReadOperation = {
  mnemonic: 'LDX',
  size: 'x',
  run: (r, value, w) => (r.x = r.setNZ(value, w)),
};
/** Load Y. */
export const LDY: ReadOperation = {
  mnemonic: 'LDY',
  size: 'x',
  run: (r, value, w) => (r.y = r.setNZ(value, w)),
};

/** Store A. */
export const STA: WriteOperation = { mnemonic: 'STA', size: 'm', run: (r) => r.a };
/** Store X. */
export const STX: WriteOperation = { mnemonic: 'STX', size: 'x', run: (r) => r.x };
/** Store Y. */
export const STY: WriteOperation = { mnemonic: 'STY', size: 'x', run: (r) => r.y };
/** Store zero. */
export const STZ: WriteOperation = { mnemonic: 'STZ', size: 'm', run: () => 0 };

/** Push A. */
export const PHA: WriteOperation = { mnemonic: 'PHA', size: 'm', run: (r) => r.a };
/** Push X. */
export const PHX: WriteOperation = { mnemonic: 'PHX', size: 'x', run: (r) => r.x };
/** Push Y. */
export const PHY: WriteOperation = { mnemonic: 'PHY', size: 'x', run: (r) => r.y };
/** Push P. Outside native mode, bits 4 and 5 go out as 1. */
export const PHP: WriteOperation = { mnemonic: 'PHP', run: (r) => r.p };

/** Pull A. */
export const PLA: ReadOperation = {
  mnemonic: 'PLA',
  size: 'm',
  run: (r, value, w) => (r.a = r.setNZ(value, w)),
};
/** Pull X. */
export const PLX: ReadOperation = {
  mnemonic: 'PLX',
  size: 'x',
  run: (r, value, w) => (r.x = r.setNZ(value, w)),
};
/** Pull Y. */
export const PLY: ReadOperation = {
  mnemonic: 'PLY',
  size: 'x',
  run: (r, value, w) => (r.y = r.setNZ(value, w)),
};
/** Pull P. */
export const PLP: ReadOperation = { mnemonic: 'PLP', run: (r, value) => (r.p = value) };

// A transfer has the width of its destination, so a 16-bit index register receives the hidden half of A too.

/** Copy A to X. */
export const TAX: ImpliedOperation = { mnemonic: 'TAX', size: 'x', run: (r, w) => (r.x = r.setNZ(r.c, w)) };
/** Copy A to Y. */
export const TAY: ImpliedOperation = { mnemonic: 'TAY', size: 'x', run: (r, w) => (r.y = r.setNZ(r.c, w)) };
/** Copy X to A. */
export const TXA: ImpliedOperation = { mnemonic: 'TXA', size: 'm', run: (r, w) => (r.a = r.setNZ(r.x, w)) };
/** Copy Y to A. */
export const TYA: ImpliedOperation = { mnemonic: 'TYA', size: 'm', run: (r, w) => (r.a = r.setNZ(r.y, w)) };
/** Copy S to X. */
export const TSX: ImpliedOperation = { mnemonic: 'TSX', size: 'x', run: (r, w) => (r.x = r.setNZ(r.s, w)) };
/** Copy X to S. */
export const TXS: ImpliedOperation = { mnemonic: 'TXS', run: (r) => r.setStack(r.x) };
