import type { Line } from './diagram.js';
import { EIGHT_BIT, EMULATION, NATIVE, WIDE, ZERO, type ModeText } from './mode.js';

// Lines of the 8-bit chips' diagrams.
const BYTE: Line = ['', 'operand', ['$nn', 1]];
const WORD: Line = ['', 'operand', ['$nnnn', 2]];
const ZERO_PAGE_POINTER: Line = ['=', 'address of the pointer', ZERO, ['low', 1]];
const READ: Line = ['→', 'two bytes read there', ['pointer', 2]];
const SUM: Line = ['=', 'address of the data', ['address', 2]];
const plusByte = (index: string): Line => ['+', '', [index, 1]];

// Lines of the 65816's.
const OFFSET: Line = ['+', 'operand', ['$nn', 1]];
const DIRECT: readonly Line[] = [['', 'direct page register', ['D', 2]], OFFSET];
const ON_STACK: readonly Line[] = [['', 'stack pointer', ['S', 2]], OFFSET];
const IN_BANK_0: Line = ['=', 'address of the data', ZERO, ['address', 2]];
const POINTER: Line = ['=', 'address of the pointer', ZERO, ['address', 2]];
const WORD_READ: Line = ['→', 'two bytes read there', ['DBR', 1], ['pointer', 2]];
const LONG_READ: Line = ['→', 'three bytes read there', ['pointer', 3]];
const ADDRESS: Line = ['=', 'address of the data', ['address', 3]];
const plus = (index: string, label = ''): Line => ['+', label, [index, 2]];

const CARRIES_INTO_BANK = 'can carry into the next bank, and `$FFFFFF` wraps to `$000000`.';
const SECOND_BYTE_CARRIES = [WIDE, `The second byte of a 16-bit value ${CARRIES_INTO_BANK}`] as const;
const LONG_INDEX_CARRIES = [WIDE, `Adding the index ${CARRIES_INTO_BANK}`] as const;
const LONG_POINTER_WRAPS = [WIDE, 'The pointer wraps within bank 0, even in emulation mode.'] as const;
const POINTER_WRAPS = [
  [EIGHT_BIT, 'A pointer at `$FF` takes its high byte from `$00`.'],
  [EMULATION, 'The pointer wraps within its page if the low byte of D is 0, and otherwise within bank 0.'],
  [NATIVE, 'The pointer wraps within bank 0.'],
] as const;
const INDEX_CARRIES = [
  [EIGHT_BIT, 'Adding the index can carry into the next page, and `$FFFF` wraps to `$0000`.'],
  [WIDE, `Adding the index ${CARRIES_INTO_BANK} This is so in emulation mode too.`],
] as const;

/** The modes that name an operand. */
export const dataModes: readonly ModeText[] = [
  {
    names: ['implied', 'accumulator'],
    title: 'Implied and accumulator',
    text: 'The instruction is one byte long. Its opcode says what it works on: a register, a flag or the top of the stack.',
    diagrams: {},
    wrapping: [],
  },
  {
    names: ['immediate'],
    title: 'Immediate',
    text: 'The operand is a constant, stored in the byte after the opcode.',
    on65816:
      'On the 65816 the constant is two bytes when its register is 16 bits wide, so the length of the instruction ' +
      'depends on the M or X flag.',
    diagrams: {
      eightBit: [['', 'address of the opcode', ['PC', 2]], plusByte('1'), SUM],
      wide: [
        ['', 'address of the opcode', ['PBR', 1], ['PC', 2]],
        plusByte('1'),
        ['=', 'address of the data', ['PBR', 1], ['address', 2]],
      ],
    },
    wrapping: [[WIDE, 'PC wraps from `$FFFF` to `$0000`, and never carries into the next bank.']],
  },
  {
    names: ['direct'],
    title: 'Zero page',
    topics: 'direct zeropage zp',
    text: 'A one-byte operand picks one of the 256 bytes of the zero page. It is shorter and faster than an absolute address.',
    on65816: 'On the 65816 it takes an extra cycle if the low byte of D is not 0.',
    diagrams: { eightBit: [['=', 'address of the data', ZERO, ['$nn', 1]]], wide: [...DIRECT, IN_BANK_0] },
    wrapping: [[WIDE, 'The address, and the second byte of a 16-bit value, wrap within bank 0.']],
  },
  {
    names: ['direct,X', 'direct,Y'],
    title: 'Zero page indexed',
    topics: 'direct zeropage zp',
    text:
      'An index register is added to a zero page address, which always takes a cycle. The index is X, except in ' +
      'instructions that load or store X, which use Y.',
    diagrams: {
      eightBit: [BYTE, plusByte('X or Y'), ['=', 'address of the data', ZERO, ['low', 1]]],
      wide: [...DIRECT, plus('X or Y'), IN_BANK_0],
    },
    wrapping: [
      [EIGHT_BIT, 'The address wraps within the zero page.'],
      [
        EMULATION,
        'The address wraps within the direct page if the low byte of D is 0, and otherwise within bank 0.',
      ],
      [NATIVE, 'The address wraps within bank 0.'],
    ],
    example: {
      cpus: ['6502', 'nes6502', 'wdc65c02', '65816'],
      lines: ['lda #$2A', 'ldx #$20', 'sta $F0,x     ; [$10]=$2A, not $0110'],
    },
  },
  {
    names: ['absolute'],
    title: 'Absolute',
    text: 'The operand is a 16-bit address, stored low byte first.',
    on65816: 'On the 65816, data is in the data bank, but `JMP` and `JSR` stay in the program bank.',
    diagrams: {
      eightBit: [['=', 'address of the data', ['$nnnn', 2]]],
      wide: [['=', 'address of the data', ['DBR', 1], ['$nnnn', 2]]],
    },
    wrapping: [SECOND_BYTE_CARRIES],
  },
  {
    names: ['absolute,X', 'absolute,Y'],
    title: 'Absolute indexed',
    text:
      'An index register is added to a 16-bit address. A read takes an extra cycle if the addition crosses into ' +
      'another page. A write always takes that cycle.',
    on65816: 'The 65816 also takes it whenever the index registers are 16 bits wide.',
    diagrams: {
      eightBit: [WORD, plusByte('X or Y'), SUM],
      wide: [['', 'operand', ['DBR', 1], ['$nnnn', 2]], plus('X or Y'), ADDRESS],
    },
    wrapping: INDEX_CARRIES,
    example: { cpus: ['65816'], lines: ['lda #$2A', 'ldx #$20', 'sta $FFF0,x   ; [$010010]=$2A'] },
  },
  {
    names: ['long', 'long,X'],
    title: 'Long and long indexed',
    text: 'The operand is a full 24-bit address, so the data bank is not used. Adding X takes no extra cycle.',
    diagrams: { wide: [['', 'operand', ['$nnnnnn', 3]], plus('X', 'if indexed'), ADDRESS] },
    wrapping: [LONG_INDEX_CARRIES, SECOND_BYTE_CARRIES],
  },
  {
    names: ['(direct)'],
    title: 'Zero page indirect',
    topics: 'direct zeropage zp pointer',
    text: 'Two bytes in the zero page hold a pointer to the data.',
    on65816: '`PEI` is written this way too, but it pushes the pointer itself.',
    diagrams: { eightBit: [BYTE, ZERO_PAGE_POINTER, READ], wide: [...DIRECT, POINTER, WORD_READ] },
    wrapping: [
      ...POINTER_WRAPS,
      [WIDE, 'The two bytes that `PEI` reads never wrap within the page.'],
      SECOND_BYTE_CARRIES,
    ],
  },
  {
    names: ['(direct,X)'],
    title: 'Zero page indexed indirect',
    topics: 'direct zeropage zp pointer',
    text: 'X is added to the operand first, to pick a pointer from a table in the zero page. That pointer gives the address of the data.',
    diagrams: {
      eightBit: [BYTE, plusByte('X'), ZERO_PAGE_POINTER, READ],
      wide: [...DIRECT, plus('X'), POINTER, WORD_READ],
    },
    wrapping: [
      [EIGHT_BIT, 'Both bytes of the pointer are always read from the zero page.'],
      [
        EMULATION,
        'Adding X wraps within the direct page only if the low byte of D is 0. But the high byte of the pointer is ' +
          'always read from the same page as its low byte.',
      ],
      [NATIVE, 'The address of the pointer wraps within bank 0.'],
    ],
    example: {
      cpus: ['65816'],
      lines: [
        'lda #$34',
        'sta $12FF',
        'lda #$56',
        'sta $1200     ; not $1300',
        'pea $111A',
        'pld',
        'ldx #$EE',
        'sta ($F7,x)   ; [$5634]=$56',
      ],
    },
  },
  {
    names: ['(direct),Y'],
    title: 'Zero page indirect indexed',
    topics: 'direct zeropage zp pointer',
    text:
      'A pointer is read from the zero page, and then Y is added to it. This is the usual way to step through an ' +
      'array or a string. It takes the same extra cycle as absolute indexed.',
    diagrams: {
      eightBit: [BYTE, ZERO_PAGE_POINTER, READ, plusByte('Y'), SUM],
      wide: [...DIRECT, POINTER, WORD_READ, plus('Y'), ADDRESS],
    },
    wrapping: [...POINTER_WRAPS, ...INDEX_CARRIES],
  },
  {
    names: ['[direct]', '[direct],Y'],
    title: 'Direct page indirect long',
    text: 'Three bytes in the direct page hold a 24-bit pointer to the data. Adding Y takes no extra cycle.',
    diagrams: { wide: [...DIRECT, POINTER, LONG_READ, plus('Y', 'if indexed'), ADDRESS] },
    wrapping: [LONG_POINTER_WRAPS, LONG_INDEX_CARRIES],
  },
  {
    names: ['stack,S'],
    title: 'Stack relative',
    text:
      "An unsigned offset is added to the stack pointer, to reach a subroutine's arguments and local variables. " +
      '`1,S` is the last byte that was pushed.',
    diagrams: { wide: [...ON_STACK, IN_BANK_0] },
    wrapping: [[WIDE, 'The address wraps within bank 0. It can leave page 1 even in emulation mode.']],
    example: { cpus: ['65816'], lines: ['ldx #$FF', 'txs', 'lda #$2A', 'sta $81,s     ; [$0280]=$2A'] },
  },
  {
    names: ['(stack,S),Y'],
    title: 'Stack relative indirect indexed',
    text: 'A pointer is read from the stack, and then Y is added to it. The addition always takes a cycle.',
    diagrams: { wide: [...ON_STACK, POINTER, WORD_READ, plus('Y'), ADDRESS] },
    wrapping: [LONG_POINTER_WRAPS, LONG_INDEX_CARRIES],
  },
  {
    names: ['block move'],
    title: 'Block move',
    text:
      'The operands are the source bank and the destination bank. X holds the source address, and Y the destination ' +
      'address. In machine code the two banks are stored the other way round, destination first.',
    diagrams: {
      wide: [
        ['=', 'source', ['first $nn', 1], ['X', 2]],
        ['=', 'destination', ['last $nn', 1], ['Y', 2]],
      ],
    },
    wrapping: [
      [
        WIDE,
        'X and Y wrap at their own width, so a move never leaves its two banks. With 8-bit index registers, it never leaves the first 256 bytes of each.',
      ],
    ],
  },
];
