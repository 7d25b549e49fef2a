import { filedUnder, type Entry } from './entry.js';
import { signAndZero } from './shared.js';
import { add, assignNZ, atWidthOf, compare, subtract } from './statements.js';

const stepIndex = (register: string, up: boolean): Entry => ({
  title: `${up ? 'Increment' : 'Decrement'} ${register}`,
  description:
    `${up ? 'Adds 1 to' : 'Subtracts 1 from'} ${register}, which wraps around if it passes either end of its range. The carry flag ` +
    `does not change, so ${register} can count the passes of a multi-byte addition. The count is ` +
    'binary, even in decimal mode.',
  logic: atWidthOf(register, (size) =>
    assignNZ(register, `(${register} ${up ? '+' : '-'} 1) & ${size.mask}`, size),
  ),
  flags: signAndZero(),
  example: up
    ? `ld${register.toLowerCase()} #$FF
      in${register.toLowerCase()} ; ${register}=$00 Z=1`
    : `ld${register.toLowerCase()} #3
      loop: de${register.toLowerCase()}
      bne loop ; ${register}=$00 Z=1`,
});

export const arithmetic = filedUnder('Arithmetic', {
  ADC: {
    title: 'Add with carry',
    description:
      'Adds the operand and the carry flag to the accumulator. There is no add without carry, so use ' +
      '`CLC` before the first `ADC`. To add numbers of several bytes, start with the lowest byte: each ' +
      '`ADC` adds the carry from the one before.\n\n{not 2A03: In decimal mode (D = 1) the numbers are ' +
      'binary-coded decimal (BCD), with one digit in every 4 bits.} {6502: On the NMOS 6502, only A and C ' +
      'are meaningful after a BCD addition; do not rely on N, V or Z.} {65C02: The 65C02 takes an extra ' +
      'cycle in decimal mode, and its N and Z are valid.} {2A03: The 2A03 has no decimal mode, and always ' +
      'adds in binary.}',
    logic: atWidthOf('A', add),
    usesDecimal: true,
    flags: {
      ...signAndZero(),
      V: 'Set on signed overflow: two positive numbers gave a negative sum, or two negative numbers a positive one.',
      C: 'Set if the unsigned sum does not fit.',
    },
    example: `
      clc
      lda #$7F
      adc #$01 ; A=$80 V=1 C=0
      adc #$80 ; A=$00 Z=1 C=1`,
  },
  SBC: {
    title: 'Subtract with borrow',
    description:
      'Subtracts the operand from the accumulator, and subtracts 1 more if the carry flag is clear. Carry ' +
      'works as an inverted borrow, so use `SEC` before the first `SBC`. To subtract numbers of several ' +
      'bytes, start with the lowest byte.\n\n{not 2A03: In decimal mode (D = 1) the numbers are ' +
      'binary-coded decimal (BCD), with one digit in every 4 bits.} {6502: The NMOS 6502 still sets all ' +
      'four flags as if the subtraction had been binary.} {65C02: The 65C02 takes an extra cycle in ' +
      'decimal mode. It also gives different results from the other chips for invalid BCD, with digits ' +
      'above 9.} {2A03: The 2A03 has no decimal mode, and always subtracts in binary.}',
    logic: atWidthOf('A', subtract),
    usesDecimal: true,
    flags: {
      ...signAndZero(),
      V: 'Set on signed overflow: positive minus negative gave a negative result, or negative minus positive gave a positive one.',
      C: 'Cleared if the subtraction needed a borrow, and set if it did not.',
    },
    example: `
      sec
      lda #$05
      sbc #$06 ; A=$FF C=0
      sbc #$00 ; A=$FE C=1`,
  },
  INC: {
    title: 'Increment',
    description:
      'Adds 1 to a value in memory. {not NMOS: On the 65C02 and 65816, `INC A` adds 1 to the ' +
      'accumulator.} The carry flag does not change, so test Z to see whether the value wrapped around to ' +
      'zero. The count is binary, even in decimal mode.',
    logic: atWidthOf('A', (size) => assignNZ('operand', `(operand + 1) & ${size.mask}`, size)),
    flags: signAndZero(),
    example: `
      lda #$FF
      sta $10
      inc $10 ; [$10]=$00 Z=1
      bne done
      inc $11 ; [$11]=$01`,
  },
  DEC: {
    title: 'Decrement',
    description:
      'Subtracts 1 from a value in memory. {not NMOS: On the 65C02 and 65816, `DEC A` subtracts 1 from ' +
      'the accumulator.} The carry flag does not change. The count is binary, even in decimal mode.',
    logic: atWidthOf('A', (size) => assignNZ('operand', `(operand - 1) & ${size.mask}`, size)),
    flags: signAndZero(),
    example: `
      lda #1
      sta $10
      dec $10 ; [$10]=$00 Z=1
      dec $10 ; [$10]=$FF N=1`,
  },
  INX: stepIndex('X', true),
  INY: stepIndex('Y', true),
  DEX: stepIndex('X', false),
  DEY: stepIndex('Y', false),
});

const comparison = (register: string, mnemonic: string): Entry => ({
  title: `Compare with ${register}`,
  description:
    `Subtracts the operand from ${register} to set the flags, and throws the result away. Follow it ` +
    `with \`BEQ\` or \`BNE\` to test for equality. For unsigned numbers, \`BCC\` branches if ${register} is ` +
    'less than the operand, and `BCS` if it is greater or equal.\n\nUnlike `SBC`, it needs no `SEC` ' +
    'first and ignores decimal mode. It does not set V either, so it cannot compare signed numbers by ' +
    'itself.',
  logic: atWidthOf(register, (size) => compare(register, size)),
  flags: {
    N: 'The top bit of the difference.',
    Z: `Set if ${register} equals the operand.`,
    C: `Set if ${register} is greater than or equal to the operand, as unsigned numbers.`,
  },
  example: `
    ld${register.toLowerCase()} #$40
    ${mnemonic} #$41 ; Z=0 C=0: less
    ${mnemonic} #$40 ; Z=1 C=1: equal
    ${mnemonic} #$3F ; Z=0 C=1: greater`,
});

export const comparisons = filedUnder('Comparisons', {
  CMP: comparison('A', 'cmp'),
  CPX: comparison('X', 'cpx'),
  CPY: comparison('Y', 'cpy'),
});
