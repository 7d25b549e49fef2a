import type { Line } from './diagram.js';
import { BANK_0, type ModeText } from './mode.js';

const NEXT: Line = ['', 'the next instruction', ['PBR', 1], ['PC', 2]];
const TARGET: Line = ['=', 'the target', ['PBR', 1], ['address', 2]];
const TARGET_READ: Line = ['→', 'the target', ['PBR', 1], ['pointer', 2]];
const IN_BANK_0: Line = ['=', 'of the pointer', BANK_0, ['$nnnn', 2]];
const TARGET_WRAPS = ['all', 'The target wraps from `$FFFF` to `$0000`, within the program bank.'] as const;

/** The modes that name where to go next. */
export const jumpModes: readonly ModeText[] = [
  {
    names: ['relative'],
    title: 'Relative',
    text: 'A signed byte, from -128 to 127, counted from the next instruction. The assembler works it out from a label.',
    diagram: [NEXT, ['+', 'signed', ['offset', 1]], TARGET],
    wrapping: [TARGET_WRAPS],
  },
  {
    names: ['relative long'],
    title: 'Relative long',
    text: 'A 16-bit offset from the next instruction, which reaches the whole bank.',
    diagram: [NEXT, ['+', '', ['offset', 2]], TARGET],
    wrapping: [TARGET_WRAPS],
  },
  {
    names: ['direct,relative'],
    title: 'Direct and relative',
    text: 'The address in page 0 of a byte to test, and then the offset of a branch.',
    diagram: [
      ['=', 'of the byte to test', ['$00', 1], ['$nn', 1]],
      ['', 'the next instruction', ['PC', 2]],
      ['+', 'signed', ['offset', 1]],
      ['=', 'the target', ['address', 2]],
    ],
    wrapping: [['65C02', 'The target wraps from `$FFFF` to `$0000`.']],
  },
  {
    names: ['(absolute)'],
    title: 'Absolute indirect',
    text: 'The operand is the address of a 16-bit target.',
    diagram: [IN_BANK_0, TARGET_READ],
    wrapping: [
      ['NMOS 6502, 2A03', 'A pointer at `$xxFF` takes its high byte from `$xx00`.'],
      ['65C02, 65816', 'The pointer carries into the next page, and wraps only at `$FFFF`.'],
    ],
    example: {
      cpus: ['6502'],
      lines: [
        'lda #<done',
        'sta $10FF',
        'lda #>done',
        'sta $1000     ; not $1100',
        'jmp ($10FF)   ; cycles=5',
      ],
    },
  },
  {
    names: ['(absolute,X)'],
    title: 'Absolute indexed indirect',
    text: 'X picks one of a table of 16-bit targets. On the 65816 the table is in the program bank.',
    diagram: [
      ['', 'operand', ['PBR', 1], ['$nnnn', 2]],
      ['+', '', ['X', 2]],
      ['=', 'of the pointer', ['PBR', 1], ['address', 2]],
      TARGET_READ,
    ],
    wrapping: [
      ['65C02, 65816', 'The sum and the pointer wrap from `$FFFF` to `$0000`, within the program bank.'],
    ],
  },
  {
    names: ['[absolute]'],
    title: 'Absolute indirect long',
    text: 'The operand is the address, in bank 0, of a 24-bit target.',
    diagram: [IN_BANK_0, ['→', 'the target', ['pointer', 3]]],
    wrapping: [['65816', 'The pointer wraps in bank 0.']],
  },
];
