// Most undocumented opcodes are two documented ones that the decoder fires together.
import {
  ADC,
  addDecimal,
  AND,
  ASL,
  compare,
  decimalDifference,
  EOR,
  LSR,
  ORA,
  ROL,
  ROR,
  SBC,
  subtractBinary,
  type DecimalRules,
  type ModifyOperation,
  type Operation,
  type ReadOperation,
  type WriteOperation,
} from '@cpu65/core/operations';

/** The flags come from the adder, before the result has been corrected. */
export const nmosDecimal: DecimalRules = {
  add(r, value) {
    const binarySum = r.a + value + r.carry;
    r.sign = addDecimal(r, value, 8);
    r.nonZero = binarySum & 0xff;
  },
  subtract(r, value) {
    const difference = decimalDifference(r, value, 8);
    subtractBinary(r, value, 8);
    r.a = difference;
  },
};

export const SLO: ModifyOperation = {
  mnemonic: 'SLO',
  aliases: ['ASO'],
  run(r, value) {
    const result = ASL.run(r, value, 8, 0);
    ORA.run(r, result, 8);
    return result;
  },
};

export const RLA: ModifyOperation = {
  mnemonic: 'RLA',
  run(r, value) {
    const result = ROL.run(r, value, 8, 0);
    AND.run(r, result, 8);
    return result;
  },
};

export const SRE: ModifyOperation = {
  mnemonic: 'SRE',
  aliases: ['LSE'],
  run(r, value) {
    const result = LSR.run(r, value, 8, 0);
    EOR.run(r, result, 8);
    return result;
  },
};

export const RRA: ModifyOperation = {
  mnemonic: 'RRA',
  run(r, value) {
    const result = ROR.run(r, value, 8, 0);
    ADC.run(r, result, 8);
    return result;
  },
};

export const DCP: ModifyOperation = {
  mnemonic: 'DCP',
  aliases: ['DCM'],
  run(r, value) {
    const result = (value - 1) & 0xff;
    compare(r, r.a, result, 8);
    return result;
  },
};

export const ISC: ModifyOperation = {
  mnemonic: 'ISC',
  aliases: ['ISB', 'INS'],
  run(r, value) {
    const result = (value + 1) & 0xff;
    SBC.run(r, result, 8);
    return result;
  },
};

export const SAX: WriteOperation = { mnemonic: 'SAX', run: (r) => r.a & r.x };

export const LAX: ReadOperation = { mnemonic: 'LAX', run: (r, value) => (r.a = r.x = r.setNZ(value, 8)) };

export const LAS: ReadOperation = {
  mnemonic: 'LAS',
  aliases: ['LAR'],
  run(r, value) {
    r.a = r.x = r.setNZ(value & r.s, 8);
    r.setStack(r.a);
  },
};

export const ANC: ReadOperation = {
  mnemonic: 'ANC',
  run(r, value) {
    r.a = r.setNZ(r.a & value, 8);
    r.carry = r.a >> 7;
  },
};

export const ALR: ReadOperation = {
  mnemonic: 'ALR',
  aliases: ['ASR'],
  run: (r, value) => (r.a = LSR.run(r, r.a & value, 8, 0)),
};

/** AND and ROR, with the adder setting C and V and, in decimal mode, correcting each digit by its old value. */
export const ARR: ReadOperation = {
  mnemonic: 'ARR',
  run(r, value) {
    const masked = r.a & value;
    const rotated = ROR.run(r, masked, 8, 0);
    r.overflow = ((masked ^ rotated) >> 6) & 1;
    r.carry = masked >> 7;
    r.a = rotated;
    if (r.decimal === 0 || r.bcd !== nmosDecimal) return;
    if ((masked & 0x0f) >= 0x05) r.a = (rotated & 0xf0) | ((rotated + 0x06) & 0x0f);
    r.carry = masked >= 0x50 ? 1 : 0;
    r.a = (r.a + 0x60 * r.carry) & 0xff;
  },
};

export const SBX: ReadOperation = {
  mnemonic: 'SBX',
  aliases: ['AXS'],
  run: (r, value) => (r.x = compare(r, r.a & r.x, value, 8)),
};

/** The bits of A that read as 1 when it fights another driver for the bus. Real chips differ; this is the usual one. */
export const CONTENDED_BITS = 0xee;

export const ANE: ReadOperation = {
  mnemonic: 'ANE',
  aliases: ['XAA'],
  run: (r, value) => (r.a = r.setNZ((r.a | CONTENDED_BITS) & r.x & value, 8)),
};

export const LXA: ReadOperation = {
  mnemonic: 'LXA',
  aliases: ['LAX'],
  run: (r, value) => (r.a = r.x = r.setNZ((r.a | CONTENDED_BITS) & value, 8)),
};

/** On the 2A03 every bit of A reads as 1, so the operand comes through whole. */
export const LXA_2A03: ReadOperation = { ...LXA, run: LAX.run };

export const SHA: WriteOperation = { mnemonic: 'SHA', aliases: ['AHX'], run: (r) => r.a & r.x };
export const SHX: WriteOperation = { mnemonic: 'SHX', run: (r) => r.x };
export const SHY: WriteOperation = { mnemonic: 'SHY', run: (r) => r.y };

export const TAS: WriteOperation = {
  mnemonic: 'TAS',
  aliases: ['SHS'],
  run(r) {
    r.setStack(r.a & r.x);
    return r.a & r.x;
  },
};

export const JAM: Operation = { mnemonic: 'JAM', aliases: ['KIL', 'HLT'] };
