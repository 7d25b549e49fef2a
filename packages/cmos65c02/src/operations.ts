import {
  addDecimal,
  subtractBinary,
  type DecimalRules,
  type ModifyOperation,
  type Operation,
  type Registers,
} from '@cpu65/core/operations';

/** The extra cycle corrects the whole byte at once, and takes N and Z from what comes out. */
export const cmosDecimal: DecimalRules = {
  add: addDecimal,
  subtract(r, value) {
    const lowBorrows = (r.a & 0x0f) + r.carry <= (value & 0x0f);
    subtractBinary(r, value, 8);
    r.a = r.setNZ(r.a - (r.carry === 0 ? 0x60 : 0) - (lowBorrows ? 0x06 : 0), 8);
  },
};

export const resetBits = (_r: Registers, value: number, _width: number, mask: number): number =>
  value & ~mask;
export const setBits = (_r: Registers, value: number, _width: number, mask: number): number => value | mask;

export const RMB = (bit: number): ModifyOperation => ({
  mnemonic: `RMB${bit}`,
  mask: 1 << bit,
  run: resetBits,
});
export const SMB = (bit: number): ModifyOperation => ({
  mnemonic: `SMB${bit}`,
  mask: 1 << bit,
  run: setBits,
});

/** Branches when the operand's bits under `mask` equal `wanted`. */
export interface BitBranchOperation extends Operation {
  readonly mask: number;
  readonly wanted: number;
}

export const BBR = (bit: number): BitBranchOperation => ({
  mnemonic: `BBR${bit}`,
  mask: 1 << bit,
  wanted: 0,
});
export const BBS = (bit: number): BitBranchOperation => ({
  mnemonic: `BBS${bit}`,
  mask: 1 << bit,
  wanted: 1 << bit,
});
