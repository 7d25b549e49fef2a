import type { PseudoCode } from '../pseudo-code.js';
import { filedUnder, type Entry } from './entry.js';
import { signAndZero } from './shared.js';
import {
  add,
  assignNZ,
  BYTE,
  compare,
  rotateLeft,
  rotateRight,
  setNZ,
  shiftLeft,
  shiftRight,
  subtract,
} from './statements.js';

const CONTENDED =
  'The old value of A also affects the result, after being ORed with a "magic" constant that varies ' +
  'between chips, and even with temperature. On real hardware, the result is ' +
  'reliable only if A is `$FF` or the operand is 0.';

/** The decoder fires a read-modify-write and the accumulator instruction of the same row together. */
const combined = (
  title: string,
  first: string,
  second: string,
  more = '',
): Pick<Entry, 'title' | 'description'> => ({
  title,
  description:
    `Performs \`${first}\` on a byte in memory, and then \`${second}\` with the new value as its operand. ` +
    `It takes no longer than the \`${first}\` would alone.${more}`,
});

const maskedLogic = (value: string, index: string): PseudoCode => [
  `value ← ${value} & (high(base) + 1)`,
  `address ← base + ${index}`,
  'if high(address) ≠ high(base): ; a page is crossed',
  ['address ← word(value, low(address))'],
  'memory[address] ← value',
];

const maskedStore = (title: string, value: string, example: string): Entry => ({
  title,
  description:
    `Stores \`${value}\`, ANDed with the high byte of the base address plus 1. The base address is the ` +
    'one before the index is added. If adding the index crosses a page, the value stored also replaces ' +
    'the high byte of the destination address. On real chips, the AND with the address can go missing ' +
    'if RDY stalls the instruction.',
  logic: maskedLogic(value, value === 'Y' ? 'X' : 'Y'),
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
    logic: [...shiftLeft(BYTE), ...assignNZ('A', 'A | operand', BYTE)],
    shift: { direction: 'left', fill: '0' },
    flags: { ...signAndZero('A'), C: 'The old bit 7 of memory.' },
    example: onMemory('$81', '$10', 'slo $10 ; [$10]=$02 A=$12 C=1'),
  },
  RLA: {
    ...combined('Rotate left, then AND', 'ROL', 'AND'),
    logic: [...rotateLeft(BYTE), ...assignNZ('A', 'A & operand', BYTE)],
    shift: { direction: 'left', fill: 'C' },
    flags: { ...signAndZero('A'), C: 'The old bit 7 of memory.' },
    example: onMemory('$41', '$0F', 'sec\nrla $10 ; [$10]=$83 A=$03 C=0'),
  },
  SRE: {
    ...combined('Shift right, then exclusive OR', 'LSR', 'EOR'),
    logic: [...shiftRight(), ...assignNZ('A', 'A ^ operand', BYTE)],
    shift: { direction: 'right', fill: '0' },
    flags: { ...signAndZero('A'), C: 'The old bit 0 of memory.' },
    example: onMemory('$03', '$FF', 'sre $10 ; [$10]=$01 A=$FE C=1'),
  },
  RRA: {
    ...combined('Rotate right, then add', 'ROR', 'ADC', ' The bit rotated out is the carry that is added.'),
    logic: [...rotateRight(BYTE), ...add(BYTE)],
    usesDecimal: true,
    shift: { direction: 'right', fill: 'C' },
    flags: {
      ...signAndZero('A'),
      V: 'Set on signed overflow, as by `ADC`.',
      C: 'Set if the unsigned sum does not fit.',
    },
    example: onMemory('$05', '$10', 'clc\nrra $10 ; [$10]=$02 A=$13'),
  },
  DCP: {
    ...combined('Decrement, then compare', 'DEC', 'CMP'),
    logic: ['operand ← (operand - 1) & $FF', ...compare('A', BYTE)],
    flags: {
      N: 'The top bit of the difference.',
      Z: 'Set if A equals the new value.',
      C: 'Set if A is greater than or equal to the new value, as unsigned numbers.',
    },
    example: onMemory('$06', '$05', 'dcp $10 ; [$10]=$05 Z=1 C=1'),
  },
  ISC: {
    ...combined('Increment, then subtract', 'INC', 'SBC'),
    logic: ['operand ← (operand + 1) & $FF', ...subtract(BYTE)],
    usesDecimal: true,
    flags: {
      ...signAndZero('A'),
      V: 'Set on signed overflow, as by `SBC`.',
      C: 'Cleared if the subtraction needed a borrow.',
    },
    example: onMemory('$01', '$09', 'sec\nisc $10 ; [$10]=$02 A=$07'),
  },
  LAX: {
    title: 'Load A and X',
    description: 'Loads the operand into both A and X, like `LDA` followed by `TAX`.',
    logic: [...assignNZ('A', 'operand', BYTE), 'X ← A'],
    flags: signAndZero('the value loaded'),
    example: onMemory('$2A', '$00', 'lax $10 ; A=$2A X=$2A'),
  },
  SAX: {
    title: 'Store A AND X',
    description: 'Stores the bitwise AND of A and X in memory. Neither register changes, and no flag does.',
    logic: ['operand ← A & X'],
    example: 'lda #$3C\nldx #$0F\nsax $10 ; [$10]=$0C',
  },
  LAS: {
    title: 'AND with S, into A, X and S',
    description:
      'ANDs the operand with the stack pointer, and puts the result in A, X and the stack pointer.',
    logic: [...assignNZ('A', 'operand & S', BYTE), 'X ← A', 'S ← A'],
    flags: signAndZero(),
    example: 'ldx #$F0\ntxs\nlda #$3C\nsta $1000\nldy #0\nlas $1000,y ; A=$30 X=$30 S=$30',
  },
  ANC: {
    title: 'AND, then copy N to C',
    description:
      'Performs `AND` with an immediate operand, and then copies bit 7 of the result into the carry flag.',
    logic: [...assignNZ('A', 'A & operand', BYTE), 'C ← N'],
    flags: { ...signAndZero(), C: 'The same as N.' },
    example: 'lda #$F0\nanc #$81 ; A=$80 N=1 C=1',
  },
  ALR: {
    title: 'AND, then shift right',
    description:
      'Performs `AND` with an immediate operand, and then `LSR A`. With an operand of `$FE`, it divides A ' +
      'by 2 and clears the carry.',
    logic: ['value ← A & operand', 'C ← bit 0 of value', ...assignNZ('A', 'value >> 1', BYTE)],
    shift: { direction: 'right', fill: '0' },
    flags: { Z: signAndZero().Z, C: 'The bit shifted out.' },
    example: 'lda #$0F\nalr #$FE ; A=$07 C=0',
  },
  ARR: {
    title: 'AND, then rotate right',
    description:
      'Performs `AND` with an immediate operand, and then `ROR A`, but sets C and V differently from ' +
      '`ROR`. {6502: In decimal mode it also applies a BCD adjustment: 6 is added to each digit of the ' +
      'result if that digit of the AND was 5 or more.}',
    logic: [
      'value ← A & operand',
      ...assignNZ('A', '(value >> 1) | (C << 7)', BYTE),
      'V ← bit 7 of value ≠ bit 6 of value',
      'C ← bit 7 of value',
      'if D = 1 and chip is not 2A03: ; decimal mode (BCD)',
      [
        'if digit 0 of value ≥ 5:',
        ['digit 0 of A ← (digit 0 of A + 6) & $F'],
        'C ← digit 1 of value ≥ 5',
        'A ← (A + $60 * C) & $FF',
      ],
    ],
    usesDecimal: true,
    flags: {
      N: 'The old carry.',
      V: 'Set if bits 7 and 6 of the AND differ.',
      Z: 'Set if the result is zero{6502: , before any BCD adjustment}.',
      C: 'Bit 7 of the AND. {6502: In decimal mode, set if the high digit of the AND is 5 or more.}',
    },
    example: 'sec\nlda #$FF\narr #$80 ; A=$C0 C=1 V=1',
  },
  SBX: {
    title: 'Subtract from A AND X',
    description:
      'ANDs A with X, subtracts an immediate operand, and puts the result in X. It subtracts as `CMP` ' +
      'does: it ignores the old carry and decimal mode, and does not change V.',
    logic: ['value ← A & X', ...compare('value', BYTE), 'X ← difference'],
    flags: { ...signAndZero(), C: 'Cleared if the subtraction needed a borrow, and set if it did not.' },
    example: 'ldx #$20\ntxa\nsbx #$08 ; X=$18 C=1',
  },
  ANE: {
    title: 'AND X and a constant into A',
    description: `Works roughly like \`TXA\` followed by \`AND\` with an immediate operand. ${CONTENDED} cpu65 uses \`$EE\` as the constant.`,
    logic: assignNZ('A', '(A | $EE) & X & operand', BYTE),
    flags: signAndZero(),
    example: 'lda #$FF\nldx #$3C\nane #$0F ; A=$0C',
  },
  LXA: {
    title: 'Load A and X with a constant',
    description:
      `Works roughly like an immediate \`LAX\`, loading both A and X. ${CONTENDED}\n\n` +
      '{6502: On the 6502, cpu65 uses `$EE` as the constant.} ' +
      '{2A03: On the 2A03 the constant is `$FF`, so A and X simply get the operand.}',
    logic: [
      'if chip is 2A03:',
      ['A ← operand'],
      'else:',
      ['A ← (A | $EE) & operand'],
      'X ← A',
      ...setNZ('A', BYTE),
    ],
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
    description:
      'Puts the bitwise AND of A and X in the stack pointer, and then stores the same value in memory as ' +
      '`SHA` does.',
    logic: ['S ← A & X', ...maskedLogic('A & X', 'Y')],
    example: 'lda #$FF\nldx #$F1\nldy #0\ntas $1200,y ; S=$F1 [$1200]=$11',
  },
  JAM: {
    title: 'Lock up',
    description:
      'Locks up the CPU. The instruction never finishes, so it has no cycle count. After the few bus ' +
      'cycles listed here, the chip reads `$FFFF` for ever and ignores IRQ and NMI. Only a reset brings ' +
      'it back.',
    logic: ['lock up until RESET'],
    example: 'lda #1\njam ; A=$01, and here it stays\nlda #2 ; never runs',
  },
});
