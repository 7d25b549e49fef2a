import type { Line } from './diagram.js';
import { CMOS, EIGHT_BIT, NMOS, WIDE, ZERO, type ModeText } from './mode.js';

const OFFSET: Line = ['+', 'signed operand', ['offset', 1]];
const BRANCH: readonly Line[] = [
  ['', 'next instruction', ['PC', 2]],
  OFFSET,
  ['=', 'destination', ['address', 2]],
];
const READ: Line = ['→', 'destination, read there', ['pointer', 2]];

const NEXT: Line = ['', 'next instruction', ['PBR', 1], ['PC', 2]];
const TARGET: Line = ['=', 'destination', ['PBR', 1], ['address', 2]];
const TARGET_READ: Line = ['→', 'destination, read there', ['PBR', 1], ['pointer', 2]];
const IN_BANK_0: Line = ['=', 'address of the pointer', ZERO, ['$nnnn', 2]];

const WRAPS = 'The destination wraps from `$FFFF` to `$0000`.';
const STAYS_IN_BANK = [WIDE, 'The destination wraps within the program bank.'] as const;

/** The modes that name where to go next. */
export const jumpModes: readonly ModeText[] = [
  {
    names: ['relative'],
    title: 'Relative',
    text:
      'The operand is a signed offset, from -128 to 127, counted from the next instruction. You write a label, and ' +
      'the assembler works out the offset.',
    diagrams: { eightBit: BRANCH, wide: [NEXT, OFFSET, TARGET] },
    wrapping: [[EIGHT_BIT, WRAPS], STAYS_IN_BANK],
  },
  {
    names: ['relative long'],
    title: 'Relative long',
    text: 'The operand is a 16-bit offset from the next instruction, so it can reach the whole bank.',
    diagrams: { wide: [NEXT, ['+', 'operand', ['offset', 2]], TARGET] },
    wrapping: [STAYS_IN_BANK],
  },
  {
    names: ['direct,relative'],
    title: 'Bit test and branch',
    text: 'There are two operands: the zero page address of a byte to test, and the offset of a branch.',
    diagrams: { eightBit: [['=', 'byte to test', ZERO, ['$nn', 1]], ...BRANCH] },
    wrapping: [[CMOS, WRAPS]],
  },
  {
    names: ['(absolute)'],
    title: 'Absolute indirect',
    text: 'The operand is the address of a 16-bit pointer, and the jump goes where that pointer points.',
    on65816: 'On the 65816 the pointer is always in bank 0.',
    diagrams: {
      eightBit: [['=', 'address of the pointer', ['$nnnn', 2]], READ],
      wide: [IN_BANK_0, TARGET_READ],
    },
    wrapping: [
      [
        NMOS,
        'A pointer at `$xxFF` takes its high byte from `$xx00`, in the same page. This is a well-known bug.',
      ],
      [CMOS, 'A pointer at `$xxFF` takes its high byte from the next page, as it should.'],
      [WIDE, 'The pointer can cross into the next page, and wraps within bank 0.'],
    ],
    example: {
      cpus: ['6502', 'nes6502'],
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
    topics: 'jump table',
    text: 'X is added to the operand, to pick a 16-bit address from a jump table.',
    on65816: 'On the 65816 the table is in the program bank.',
    diagrams: {
      eightBit: [
        ['', 'operand', ['$nnnn', 2]],
        ['+', '', ['X', 1]],
        ['=', 'address of the pointer', ['address', 2]],
        READ,
      ],
      wide: [
        ['', 'operand', ['PBR', 1], ['$nnnn', 2]],
        ['+', '', ['X', 2]],
        ['=', 'address of the pointer', ['PBR', 1], ['address', 2]],
        TARGET_READ,
      ],
    },
    wrapping: [
      [CMOS, 'The address of the pointer wraps from `$FFFF` to `$0000`.'],
      [WIDE, 'The address of the pointer wraps within the program bank.'],
    ],
  },
  {
    names: ['[absolute]'],
    title: 'Absolute indirect long',
    text: 'The operand is the address, in bank 0, of a 24-bit pointer. The jump goes where that pointer points.',
    diagrams: { wide: [IN_BANK_0, ['→', 'destination, read there', ['pointer', 3]]] },
    wrapping: [[WIDE, 'The pointer wraps within bank 0.']],
  },
];
