import type { ModifyOperation, ReadOperation } from './operation.js';

/** AND with A. */
export const AND: ReadOperation = {
  mnemonic: 'AND',
  size: 'm',
  run: (r, value, width) => (r.a = r.setNZ(r.a & value, width)),
};

/** OR with A. */
export const ORA: ReadOperation = {
  mnemonic: 'ORA',
  size: 'm',
  run: (r, value, width) => (r.a = r.setNZ(r.a | value, width)),
};

/** Exclusive OR with A. */
export const EOR: ReadOperation = {
  mnemonic: 'EOR',
  size: 'm',
  run: (r, value, width) => (r.a = r.setNZ(r.a ^ value, width)),
};

/** Test bits: N and V are the operand's two top bits. */
export const BIT: ReadOperation = {
  mnemonic: 'BIT',
  size: 'm',
  run(r, value, width) {
    r.nonZero = r.a & value;
    r.sign = value >> (width - 8);
    r.overflow = (value >> (width - 2)) & 1;
  },
};

/** BIT with an immediate operand leaves N and V alone. */
export const BIT_IMMEDIATE: ReadOperation = {
  mnemonic: 'BIT',
  size: 'm',
  run: (r, value) => (r.nonZero = r.a & value),
};

/** Test and set bits. */
export const TSB: ModifyOperation = {
  mnemonic: 'TSB',
  size: 'm',
  run(r, value) {
    r.nonZero = r.a & value;
    return value | r.a;
  },
};

/** Test and reset bits. */
export const TRB: ModifyOperation = {
  mnemonic: 'TRB',
  size: 'm',
  run(r, value) {
    r.nonZero = r.a & value;
    return value & ~r.a;
  },
};

/** Shift left. */
export const ASL: ModifyOperation = {
  mnemonic: 'ASL',
  size: 'm',
  run(r, value, width) {
    r.carry = (value >> (width - 1)) & 1;
    return r.setNZ(value << 1, width);
  },
};

/** Shift right. */
export const LSR: ModifyOperation = {
  mnemonic: 'LSR',
  size: 'm',
  run(r, value, width) {
    r.carry = value & 1;
    return r.setNZ(value >> 1, width);
  },
};

/** Rotate left through C. */
export const ROL: ModifyOperation = {
  mnemonic: 'ROL',
  size: 'm',
  run(r, value, width) {
    const result = (value << 1) | r.carry;
    r.carry = (result >> width) & 1;
    return r.setNZ(result, width);
  },
};

/** Rotate right through C. */
export const ROR: ModifyOperation = {
  mnemonic: 'ROR',
  size: 'm',
  run(r, value, width) {
    const result = (value >> 1) | (r.carry << (width - 1));
    r.carry = value & 1;
    return r.setNZ(result, width);
  },
};
