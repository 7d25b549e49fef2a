import { filedUnder, forEachBit, signAndZero } from './shared.js';

const NO_COMMON_BIT = 'Set if A and the operand, as it was, have no 1 bit in common.';
const BIT_INSTRUCTION =
  'It uses no register and changes no flag. The 65816 gives this opcode another meaning.';

export const logic = filedUnder('Logic and bits', {
  AND: {
    title: 'AND with A',
    description: 'Keeps the bits of A that are also 1 in the operand, and clears the rest.',
    logic: 'A ← A & operand',
    flags: signAndZero(),
    example: `
      lda #$5A
      and #$0F ; A=$0A`,
  },
  ORA: {
    title: 'OR with A',
    description: 'Sets the bits of A that are 1 in the operand, and keeps the rest.',
    logic: 'A ← A | operand',
    flags: signAndZero(),
    example: `
      lda #$07
      ora #$30 ; A=$37, the character 7`,
  },
  EOR: {
    title: 'Exclusive OR with A',
    description: 'Inverts the bits of A that are 1 in the operand. An operand of all ones complements A.',
    logic: 'A ← A ^ operand',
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
      'Tests the operand against the mask in A, and changes neither. From memory it also copies the two top bits ' +
      'into N and V, whatever A holds, which is why devices keep their status there.',
    logic: 'Z ← (A & operand) = 0\nif not immediate: N, V ← the two top bits of the operand',
    flags: {
      N: 'The top bit of the operand.',
      V: 'The bit below that: bit 6, or bit 14 if M = 0.',
      Z: 'Set if A and the operand have no 1 bit in common.',
    },
    example: `
      lda #$C0
      sta $10
      lda #$01
      bit $10 ; N=1 V=1 Z=1 A=$01`,
  },
  TSB: {
    title: 'Test and set bits',
    description: 'Sets the bits of memory that are 1 in A. Z tells whether all of them were clear before.',
    logic: 'Z ← (A & operand) = 0\noperand ← operand | A',
    flags: { Z: NO_COMMON_BIT },
    example: `
      stz $10
      lda #$04
      tsb $10 ; [$10]=$04 Z=1
      tsb $10 ; Z=0: it was set`,
  },
  TRB: {
    title: 'Test and reset bits',
    description: 'Clears the bits of memory that are 1 in A. Z tells whether all of them were clear already.',
    logic: 'Z ← (A & operand) = 0\noperand ← operand & ~A',
    flags: { Z: NO_COMMON_BIT },
    example: `
      lda #$FF
      sta $10
      lda #$0F
      trb $10 ; [$10]=$F0 Z=0`,
  },
  ...forEachBit('RMB', (bit, _, rest) => ({
    title: `Reset memory bit ${bit}`,
    description: `Clears bit ${bit} of a byte in page 0. ${BIT_INSTRUCTION}`,
    logic: `operand ← operand & ${rest}`,
    example: `
      lda #$FF
      sta $10
      rmb${bit} $10 ; [$10]=${rest}`,
  })),
  ...forEachBit('SMB', (bit, mask) => ({
    title: `Set memory bit ${bit}`,
    description: `Sets bit ${bit} of a byte in page 0. ${BIT_INSTRUCTION}`,
    logic: `operand ← operand | ${mask}`,
    example: `
      stz $10
      smb${bit} $10 ; [$10]=${mask}`,
  })),
});

export const shifts = filedUnder('Shifts and rotates', {
  ASL: {
    title: 'Shift left',
    description: 'Moves every bit of A or memory one place up, which doubles it. A 0 comes in at the bottom.',
    logic: 'C ← top bit of operand\noperand ← operand << 1',
    flags: { ...signAndZero(), C: 'The old top bit.' },
    example: `
      lda #%11101110
      asl a ; A=$DC C=1`,
  },
  LSR: {
    title: 'Shift right',
    description:
      'Moves every bit of A or memory one place down, which halves an unsigned number. A 0 comes in at the top.',
    logic: 'C ← bit 0 of operand\noperand ← operand >> 1',
    flags: { Z: signAndZero().Z, C: 'The old bit 0.' },
    example: `
      lda #$85
      lsr a ; A=$42 C=1 N=0`,
  },
  ROL: {
    title: 'Rotate left through carry',
    description:
      'Moves every bit of A or memory one place up, with C coming in at the bottom. After `ASL` of a low byte, it ' +
      'carries the shift on into the next.',
    logic: 'carry ← top bit of operand\noperand ← (operand << 1) | C\nC ← carry',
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
      'Moves every bit of A or memory one place down, with C coming in at the top. With the sign in C first, it ' +
      'halves a signed number.',
    logic: 'carry ← bit 0 of operand\noperand ← operand >> 1, with C as its top bit\nC ← carry',
    flags: { ...signAndZero(), C: 'The old bit 0.' },
    example: `
      lda #$F8 ; -8
      cmp #$80 ; C=1, the sign
      ror a ; A=$FC, which is -4`,
  },
});
