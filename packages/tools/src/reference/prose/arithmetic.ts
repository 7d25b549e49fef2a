import { filedUnder, signAndZero, type Entry } from './shared.js';

const stepIndex = (register: string, up: boolean): Entry => ({
  title: `${up ? 'Increment' : 'Decrement'} ${register}`,
  description:
    `${up ? 'Adds 1 to' : 'Takes 1 from'} ${register}, which wraps round at its width. It ignores decimal mode ` +
    'and keeps C, so it can count the turns of a loop that passes a carry along.',
  logic: `${register} ← ${register} ${up ? '+' : '-'} 1`,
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
      'Adds the operand and C to A. There is no addition without the carry, so a sum begins with `CLC`; each ' +
      'further `ADC` then takes up the carry of the one before.\n\n' +
      'While D is set, each 4 bits are a decimal digit, except on the 2A03. The NMOS 6502 then takes Z from the ' +
      'binary sum, and N from the sum before its top digit is corrected.',
    logic: 'sum ← A + operand + C\nA ← sum, cut to its width\nC ← the bit that was cut off',
    flags: {
      ...signAndZero(),
      V: 'Set if A and the operand have one sign and the result has the other.',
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
      'Takes the operand from A, and 1 more if C is clear. C means "no borrow", so a subtraction begins with ' +
      '`SEC`.\n\n' +
      'While D is set, each 4 bits are a decimal digit, except on the 2A03. The NMOS 6502 then takes all four ' +
      'flags from the binary difference, and the 65C02 has results of its own for digits above 9.',
    logic: 'difference ← A - operand - (1 - C)\nA ← difference, cut to its width\nC ← difference ≥ 0',
    flags: {
      ...signAndZero(),
      V: 'Set if A and the operand differ in sign and the result has the sign of the operand.',
      C: 'Cleared if the subtraction had to borrow.',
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
      'Adds 1 to memory or, on the 65C02 and 65816, to A. It ignores decimal mode and keeps C; Z shows that the ' +
      'value wrapped round.',
    logic: 'operand ← operand + 1',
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
      'Takes 1 from memory or, on the 65C02 and 65816, from A. It ignores decimal mode and keeps C.',
    logic: 'operand ← operand - 1',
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

const compare = (register: string, mnemonic: string): Entry => ({
  title: `Compare with ${register}`,
  description:
    `Takes the operand from ${register} and keeps only the flags. \`BEQ\` then tests for equal, and \`BCC\` for ` +
    'less as unsigned numbers. It ignores decimal mode and the old C. V is not set, so N is no signed comparison.',
  logic: `difference ← ${register} - operand`,
  flags: {
    N: 'The top bit of the difference.',
    Z: `Set if ${register} equals the operand.`,
    C: `Set if ${register} is at least the operand, unsigned.`,
  },
  example: `
    ld${register.toLowerCase()} #$40
    ${mnemonic} #$41 ; Z=0 C=0: less
    ${mnemonic} #$40 ; Z=1 C=1: equal
    ${mnemonic} #$3F ; Z=0 C=1: greater`,
});

export const comparisons = filedUnder('Comparisons', {
  CMP: compare('A', 'cmp'),
  CPX: compare('X', 'cpx'),
  CPY: compare('Y', 'cpy'),
});
