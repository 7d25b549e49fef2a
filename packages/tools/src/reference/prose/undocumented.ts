import { filedUnder, signAndZero, type Entry } from './shared.js';

const CONTENDED =
  'Two sources drive an internal bus at once, so the constant differs between chips, and even with temperature. ' +
  'This CPU uses `$EE`. The result is dependable only if A is `$FF` or the operand is 0.';

/** The decoder fires a read-modify-write and the accumulator instruction of the same row together. */
const combined = (
  title: string,
  first: string,
  second: string,
  more = '',
): Pick<Entry, 'title' | 'description'> => ({
  title,
  description: `Does \`${first}\` on memory, and then \`${second}\` with the new value, in the time of the first alone.${more}`,
});

const maskedLogic = (value: string): string =>
  `value ← ${value} & (high byte of base + 1)\n` +
  'if indexing crosses a page: high byte of address ← value\n[address] ← value';

const maskedStore = (title: string, value: string, example: string): Entry => ({
  title,
  description:
    `Stores \`${value}\`, ANDed with 1 more than the high byte of the base address. If indexing crosses a page, ` +
    'the byte stored also replaces the high byte of the address. On real chips the AND can drop out when RDY ' +
    'stalls the instruction.',
  logic: maskedLogic(value),
  example,
});

const onMemory = (value: string, a: string, line: string): string => `
  lda #${value}
  sta $10
  lda #${a}
  ${line}`;

export const undocumented = filedUnder('Undocumented', {
  SLO: {
    ...combined('Shift left, then OR', 'ASL', 'ORA'),
    logic: 'C ← bit 7 of operand\noperand ← operand << 1\nA ← A | operand',
    flags: { ...signAndZero('A'), C: 'The old bit 7 of memory.' },
    example: onMemory('$81', '$10', 'slo $10 ; [$10]=$02 A=$12 C=1'),
  },
  RLA: {
    ...combined('Rotate left, then AND', 'ROL', 'AND'),
    logic: 'operand, C ← operand rotated left through C\nA ← A & operand',
    flags: { ...signAndZero('A'), C: 'The old bit 7 of memory.' },
    example: onMemory('$41', '$0F', 'sec\nrla $10 ; [$10]=$83 A=$03 C=0'),
  },
  SRE: {
    ...combined('Shift right, then exclusive OR', 'LSR', 'EOR'),
    logic: 'C ← bit 0 of operand\noperand ← operand >> 1\nA ← A ^ operand',
    flags: { ...signAndZero('A'), C: 'The old bit 0 of memory.' },
    example: onMemory('$03', '$FF', 'sre $10 ; [$10]=$01 A=$FE C=1'),
  },
  RRA: {
    ...combined('Rotate right, then add', 'ROR', 'ADC', ' The bit rotated out is the carry that is added.'),
    logic: 'operand, C ← operand rotated right through C\nA, C ← A + operand + C',
    flags: { ...signAndZero('A'), V: 'As `ADC` leaves it.', C: 'As `ADC` leaves it.' },
    example: onMemory('$05', '$10', 'clc\nrra $10 ; [$10]=$02 A=$13'),
  },
  DCP: {
    ...combined('Decrement, then compare', 'DEC', 'CMP'),
    logic: 'operand ← operand - 1\ndifference ← A - operand',
    flags: {
      N: 'The top bit of the difference.',
      Z: 'Set if A equals the new value.',
      C: 'Set if A is at least the new value, unsigned.',
    },
    example: onMemory('$06', '$05', 'dcp $10 ; [$10]=$05 Z=1 C=1'),
  },
  ISC: {
    ...combined('Increment, then subtract', 'INC', 'SBC'),
    logic: 'operand ← operand + 1\nA, C ← A - operand - (1 - C)',
    flags: { ...signAndZero('A'), V: 'As `SBC` leaves it.', C: 'As `SBC` leaves it.' },
    example: onMemory('$01', '$09', 'sec\nisc $10 ; [$10]=$02 A=$07'),
  },
  LAX: {
    title: 'Load A and X',
    description: 'Does `LDA` and `LDX` with one read.',
    logic: 'A, X ← operand',
    flags: signAndZero('the value loaded'),
    example: onMemory('$2A', '$00', 'lax $10 ; A=$2A X=$2A'),
  },
  SAX: {
    title: 'Store A AND X',
    description: 'Stores A and X at once. A 0 from either wins, so memory gets the AND of the two.',
    logic: 'operand ← A & X',
    example: 'lda #$3C\nldx #$0F\nsax $10 ; [$10]=$0C',
  },
  LAS: {
    title: 'Load A, X and S through S',
    description:
      'ANDs the operand with the stack pointer, and puts the result in A, X and the stack pointer.',
    logic: 'A, X, S ← operand & S',
    flags: signAndZero(),
    example: 'ldx #$F0\ntxs\nlda #$3C\nsta $1000\nldy #0\nlas $1000,y ; A=$30 X=$30 S=$30',
  },
  ANC: {
    title: 'AND, then copy N to C',
    description: 'Does `AND` with a constant, and leaves C as a shift left of the result would.',
    logic: 'A ← A & operand\nC ← bit 7 of A',
    flags: { ...signAndZero(), C: 'The same as N.' },
    example: 'lda #$F0\nanc #$81 ; A=$80 N=1 C=1',
  },
  ALR: {
    title: 'AND, then shift right',
    description: 'Does `AND` with a constant and then `LSR A`. An operand of `$FE` halves A and clears C.',
    logic: 'value ← A & operand\nC ← bit 0 of value\nA ← value >> 1',
    flags: { Z: signAndZero().Z, C: 'The bit shifted out.' },
    example: 'lda #$0F\nalr #$FE ; A=$07 C=0',
  },
  ARR: {
    title: 'AND, then rotate right',
    description:
      'Does `AND` with a constant and then `ROR A`, but C and V come from the adder. In decimal mode, which the ' +
      '2A03 lacks, each digit of the result then gains 6 if that digit of the AND was 5 or more.',
    logic:
      'value ← A & operand\nA ← value >> 1, with C as bit 7\nC ← bit 7 of value\nV ← bit 7 ^ bit 6 of value',
    flags: {
      N: 'The old C.',
      V: 'Set if bits 7 and 6 of the AND differ.',
      Z: 'Set if the result, before any decimal correction, is 0.',
      C: 'Bit 7 of the AND; in decimal mode, set if its high digit is 5 or more.',
    },
    example: 'sec\nlda #$FF\narr #$80 ; A=$C0 C=1 V=1',
  },
  SBX: {
    title: 'Subtract from A AND X',
    description:
      'Takes a constant from the AND of A and X, and puts the difference in X. It subtracts as `CMP` does: in ' +
      'binary, with no borrow coming in, and without changing V.',
    logic: 'X ← (A & X) - operand',
    flags: { ...signAndZero(), C: 'Cleared if the subtraction had to borrow.' },
    example: 'ldx #$20\ntxa\nsbx #$08 ; X=$18 C=1',
  },
  ANE: {
    title: 'AND X and a constant into A',
    description: `A mixture of \`TXA\` and \`AND\`. ${CONTENDED}`,
    logic: 'A ← (A | $EE) & X & operand',
    flags: signAndZero(),
    example: 'lda #$FF\nldx #$3C\nane #$0F ; A=$0C',
  },
  LXA: {
    title: 'Load A and X through A',
    description: `The immediate form of \`LAX\`, but the old A leaks in. ${CONTENDED}`,
    logic: 'A, X ← (A | $EE) & operand',
    flags: signAndZero(),
    example: 'lda #$FF\nlxa #$2B ; A=$2B X=$2B',
  },
  SHA: maskedStore(
    'Store A AND X, masked by the address',
    'A & X',
    'lda #$FF\nldx #$0F\nldy #0\nsha $1200,y ; [$1200]=$03',
  ),
  SHX: maskedStore('Store X, masked by the address', 'X', 'ldx #$FF\nldy #0\nshx $1200,y ; [$1200]=$13'),
  SHY: maskedStore('Store Y, masked by the address', 'Y', 'ldy #$FF\nldx #0\nshy $1200,x ; [$1200]=$13'),
  TAS: {
    title: 'Set S to A AND X, and store it masked',
    description: 'Puts the AND of A and X in the stack pointer, and then stores it just as `SHA` does.',
    logic: `S ← A & X\n${maskedLogic('S')}`,
    example: 'lda #$FF\nldx #$F1\nldy #0\ntas $1200,y ; S=$F1 [$1200]=$11',
  },
  JAM: {
    title: 'Lock up',
    description:
      'The timing logic never reaches another opcode fetch. After the cycles below, the chip reads `$FFFF` for ' +
      'ever and ignores IRQ and NMI. Only RESET brings it back.',
    logic: 'stop until RESET',
    example: 'lda #1\njam ; cycles=5, and then it is stuck\nlda #2 ; never runs',
  },
});
