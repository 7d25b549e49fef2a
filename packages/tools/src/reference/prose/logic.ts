import { filedUnder } from './entry.js';
import { forEachBit, signAndZero } from './shared.js';
import { assignNZ, atWidthOf, rotateLeft, rotateRight, setNZ, shiftLeft, shiftRight } from './statements.js';

const TESTED_BITS = 'Set if A AND the old value in memory is zero.';
const TEST = 'Z ← (A & operand) = 0';
const BIT_INSTRUCTION =
  'It uses no register and changes no flag. The 65816 uses this opcode for a different instruction.';

export const logic = filedUnder('Logic and bits', {
  AND: {
    title: 'AND with A',
    description:
      'Stores the bitwise AND of the accumulator and the operand in the accumulator. Use it to clear ' +
      'bits: wherever the operand has a 0, that bit of A is cleared.',
    logic: atWidthOf('A', (size) => assignNZ('A', 'A & operand', size)),
    truthTable: { output: 'new A', results: [0, 0, 0, 1] },
    flags: signAndZero(),
    example: `
      lda #$5A
      and #$0F ; A=$0A`,
  },
  ORA: {
    title: 'OR with A',
    description:
      'Stores the bitwise OR of the accumulator and the operand in the accumulator. Use it to set bits: ' +
      'wherever the operand has a 1, that bit of A is set.',
    logic: atWidthOf('A', (size) => assignNZ('A', 'A | operand', size)),
    truthTable: { output: 'new A', results: [0, 1, 1, 1] },
    flags: signAndZero(),
    example: `
      lda #$07
      ora #$30 ; A=$37, the character 7`,
  },
  EOR: {
    title: 'Exclusive OR with A',
    description:
      'Stores the bitwise exclusive OR (XOR) of the accumulator and the operand in the accumulator. Use ' +
      'it to flip bits: wherever the operand has a 1, that bit of A is inverted. There is no NOT ' +
      'instruction; `EOR #$FF` inverts a whole byte.',
    logic: atWidthOf('A', (size) => assignNZ('A', 'A ^ operand', size)),
    truthTable: { output: 'new A', results: [0, 1, 1, 0] },
    flags: signAndZero(),
    example: `
      lda #$05
      eor #$FF ; A=$FA
      clc
      adc #1 ; A=$FB, which is -5`,
  },
  BIT: {
    title: 'Test bits',
    description:
      'ANDs the accumulator with the operand to set Z, and throws the result away. It also copies the top ' +
      'two bits of the operand into N and V, whatever A holds. Many devices put their status in those two ' +
      'bits for that reason. {not NMOS: The immediate form, `BIT #$nn`, changes only Z.}',
    logic: [
      'Z ← (A & operand) = 0',
      'if mode is not immediate:',
      atWidthOf('A', ({ top }) => [`N ← bit ${top} of operand`, `V ← bit ${top - 1} of operand`]),
    ],
    truthTable: { output: 'tested for Z', results: [0, 0, 0, 1] },
    flags: {
      N: 'The top bit of the operand.',
      V: 'Bit 6 of the operand{65816: , or bit 14 if M = 0}.',
      Z: 'Set if A AND the operand is zero.',
    },
    example: `
      lda #$C0
      sta $10
      lda #$01
      bit $10 ; N=1 V=1 Z=1 A=$01`,
  },
  TSB: {
    title: 'Test and set bits',
    description:
      'Sets bits in memory, using the accumulator as a mask: wherever A has a 1, that bit of memory is ' +
      'set. Z reports whether all those bits were clear beforehand. A does not change.',
    logic: atWidthOf('A', ({ bits }) => [TEST, `operand ← operand | A ; ${bits} bits`]),
    truthTable: { output: 'new operand', results: [0, 1, 1, 1] },
    flags: { Z: TESTED_BITS },
    example: `
      stz $10
      lda #$04
      tsb $10 ; [$10]=$04 Z=1
      tsb $10 ; Z=0: it was set`,
  },
  TRB: {
    title: 'Test and reset bits',
    description:
      'Clears bits in memory, using the accumulator as a mask: wherever A has a 1, that bit of memory is ' +
      'cleared. Z reports whether all those bits were clear beforehand. A does not change.',
    logic: atWidthOf('A', ({ mask }) => [TEST, `operand ← operand & (A ^ ${mask})`]),
    truthTable: { output: 'new operand', results: [0, 1, 0, 0] },
    flags: { Z: TESTED_BITS },
    example: `
      lda #$FF
      sta $10
      lda #$0F
      trb $10 ; [$10]=$F0 Z=0`,
  },
  ...forEachBit('RMB', (bit, _, rest) => ({
    title: `Reset memory bit ${bit}`,
    description: `Clears bit ${bit} of a byte in the zero page. ${BIT_INSTRUCTION}`,
    logic: [`operand ← operand & ${rest}`],
    example: `
      lda #$FF
      sta $10
      rmb${bit} $10 ; [$10]=${rest}`,
  })),
  ...forEachBit('SMB', (bit, mask) => ({
    title: `Set memory bit ${bit}`,
    description: `Sets bit ${bit} of a byte in the zero page. ${BIT_INSTRUCTION}`,
    logic: [`operand ← operand | ${mask}`],
    example: `
      stz $10
      smb${bit} $10 ; [$10]=${mask}`,
  })),
});

export const shifts = filedUnder('Shifts and rotates', {
  ASL: {
    title: 'Arithmetic shift left',
    description:
      'Shifts the accumulator or a value in memory left by one bit, which multiplies it by 2. Bit 0 ' +
      'becomes 0, and the top bit goes into the carry flag.',
    logic: atWidthOf('A', (size) => [...shiftLeft(size), ...setNZ('operand', size)]),
    shift: { direction: 'left', fill: '0' },
    flags: { ...signAndZero(), C: 'The old top bit.' },
    example: `
      lda #%11101110
      asl a ; A=$DC C=1`,
  },
  LSR: {
    title: 'Logical shift right',
    description:
      'Shifts the accumulator or a value in memory right by one bit, which divides an unsigned number by ' +
      '2. The top bit becomes 0, and bit 0 goes into the carry flag.',
    logic: atWidthOf('A', (size) => [...shiftRight(), `N ← 0 ; bit ${size.top} is now 0`, 'Z ← operand = 0']),
    shift: { direction: 'right', fill: '0' },
    flags: { Z: signAndZero().Z, C: 'The old bit 0.' },
    example: `
      lda #$85
      lsr a ; A=$42 C=1 N=0`,
  },
  ROL: {
    title: 'Rotate left through carry',
    description:
      'Shifts the accumulator or a value in memory left by one bit. The old carry goes into bit 0, and ' +
      'the top bit becomes the new carry. To shift a number of several bytes, use `ASL` on its lowest ' +
      'byte and `ROL` on each of the others.',
    logic: atWidthOf('A', (size) => [...rotateLeft(size), ...setNZ('operand', size)]),
    shift: { direction: 'left', fill: 'C' },
    flags: { ...signAndZero(), C: 'The old top bit.' },
    example: `
      lda #$80
      sta $10
      lda #$01 ; with $10, that is $0180
      asl $10 ; [$10]=$00 C=1
      rol a ; A=$03 C=0`,
  },
  ROR: {
    title: 'Rotate right through carry',
    description:
      'Shifts the accumulator or a value in memory right by one bit. The old carry goes into the top bit, ' +
      'and bit 0 becomes the new carry. To divide a signed number by 2, copy its sign bit into the carry ' +
      'first, as the example does.',
    logic: atWidthOf('A', (size) => [...rotateRight(size), ...setNZ('operand', size)]),
    shift: { direction: 'right', fill: 'C' },
    flags: { ...signAndZero(), C: 'The old bit 0.' },
    example: `
      lda #$F8 ; -8
      cmp #$80 ; C=1, the sign
      ror a ; A=$FC, which is -4`,
  },
});
