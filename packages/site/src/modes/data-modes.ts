import type { Line } from './diagram.js';
import { ADDRESS, BANK_0, BYTE_OPERAND, CARRIES_INTO_BANK, EIGHT_BIT, EMULATION, NATIVE } from './mode.js';
import { PLUS_INDEX, PLUS_Y, POINTER, SECOND_BYTE_CARRIES, WORD_READ, type ModeText } from './mode.js';

const DIRECT: readonly Line[] = [['', 'direct register', ['D', 2]], BYTE_OPERAND];
const ON_STACK: readonly Line[] = [['', 'stack pointer', ['S', 2]], BYTE_OPERAND];
const IN_BANK_0: Line = ['=', 'of the data', BANK_0, ['address', 2]];
const LONG_READ: Line = ['→', 'three bytes read there', ['pointer', 3]];
const PLUS_X: Line = ['+', '', ['X', 2]];

const POINTER_WRAPS = [
  [EIGHT_BIT, 'A pointer at `$FF` takes its high byte from `$00`.'],
  [EMULATION, 'The pointer wraps in its page if the low byte of D is 0, and otherwise in bank 0.'],
  [NATIVE, 'The pointer wraps in bank 0.'],
] as const;
const LONG_POINTER_WRAPS = [
  '65816',
  'The pointer wraps in bank 0, and never in its page, whatever E is.',
] as const;
const INDEX_CARRIES = [
  [EIGHT_BIT, 'The index carries into the high byte, and `$FFFF` is followed by `$0000`.'],
  ['65816', `The index ${CARRIES_INTO_BANK} That holds in emulation mode too.`],
] as const;

/** The modes that name an operand. */
export const dataModes: readonly ModeText[] = [
  {
    names: ['implied', 'accumulator'],
    title: 'Implied and accumulator',
    text: 'The opcode alone says what is used: a register, a flag or the top of the stack.',
    diagram: [['', 'of the one byte', ['PBR', 1], ['PC', 2]]],
    wrapping: [['all', 'Pushes and pulls follow the rules of [the stack](stack.html).']],
  },
  {
    names: ['immediate'],
    title: 'Immediate',
    text:
      'The operand is the byte after the opcode. On the 65816 it is two bytes while its register is 16 bits wide, ' +
      'so the length of the instruction depends on M or X.',
    diagram: [
      ['', 'the opcode', ['PBR', 1], ['PC', 2]],
      ['+', '', ['1', 1]],
      ['=', 'of the data', ['PBR', 1], ['address', 2]],
    ],
    wrapping: [['all', 'PC wraps from `$FFFF` to `$0000`, and never carries into the bank.']],
  },
  {
    names: ['direct'],
    title: 'Direct (zero page)',
    text:
      'One byte of address: page 0 on the 8-bit chips, and the 256 bytes from D upward on the 65816. There it ' +
      'costs a cycle more unless the low byte of D is 0.',
    diagram: [...DIRECT, IN_BANK_0],
    wrapping: [['65816', 'The sum, and the second byte of a 16-bit operand, wrap in bank 0.']],
  },
  {
    names: ['direct,X', 'direct,Y'],
    title: 'Direct indexed',
    text: 'A direct address plus an index, which always takes a cycle to add. Only loads and stores of X use Y.',
    diagram: [...DIRECT, PLUS_INDEX, IN_BANK_0],
    wrapping: [
      [EIGHT_BIT, 'The sum wraps in page 0.'],
      [EMULATION, 'The sum wraps in the direct page if the low byte of D is 0, and otherwise in bank 0.'],
      [NATIVE, 'The sum wraps in bank 0.'],
    ],
    example: {
      cpus: ['6502', 'wdc65c02', '65816'],
      lines: ['lda #$2A', 'ldx #$20', 'sta $F0,x     ; [$10]=$2A, not $0110'],
    },
  },
  {
    names: ['absolute'],
    title: 'Absolute',
    text:
      'Two bytes of address, the low one first. On the 65816, data comes from the data bank, but `JMP` and `JSR` ' +
      'stay in the program bank.',
    diagram: [['=', 'of the data', ['DBR', 1], ['$nnnn', 2]]],
    wrapping: [['65816', SECOND_BYTE_CARRIES]],
  },
  {
    names: ['absolute,X', 'absolute,Y'],
    title: 'Absolute indexed',
    text:
      'An absolute address plus an index. A read takes a cycle more if the sum is in another page, or on the 65816 ' +
      'if the index is 16 bits wide. A write always takes that cycle.',
    diagram: [['', 'operand', ['DBR', 1], ['$nnnn', 2]], PLUS_INDEX, ADDRESS],
    wrapping: INDEX_CARRIES,
    example: { cpus: ['65816'], lines: ['lda #$2A', 'ldx #$20', 'sta $FFF0,x   ; [$010010]=$2A'] },
  },
  {
    names: ['long', 'long,X'],
    title: 'Long and long indexed',
    text: 'Three bytes of address, so DBR plays no part. Adding X takes no extra cycle.',
    diagram: [['', 'operand', ['$nnnnnn', 3]], ['+', 'if indexed', ['X', 2]], ADDRESS],
    wrapping: [['65816', `Each addition ${CARRIES_INTO_BANK}`]],
  },
  {
    names: ['(direct)'],
    title: 'Direct indirect',
    text: 'A direct address holds a 16-bit pointer to the data. `PEI` is written this way, but pushes the pointer itself.',
    diagram: [...DIRECT, POINTER, WORD_READ],
    wrapping: [
      ...POINTER_WRAPS,
      ['`PEI`', 'Its two bytes never wrap in the page.'],
      ['65816', SECOND_BYTE_CARRIES],
    ],
  },
  {
    names: ['(direct,X)'],
    title: 'Direct indexed indirect',
    text: 'X picks one of a table of pointers in the direct page.',
    diagram: [...DIRECT, PLUS_X, POINTER, WORD_READ],
    wrapping: [
      [EIGHT_BIT, 'The sum and both bytes of the pointer wrap in page 0.'],
      [
        EMULATION,
        'The sum wraps in the direct page only if the low byte of D is 0. But the high byte of the pointer always ' +
          'comes from the same page as its low byte.',
      ],
      [NATIVE, 'The sum and the pointer wrap in bank 0.'],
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
    title: 'Direct indirect indexed',
    text: 'A pointer in the direct page gives the start of an array, and Y the element. It pays for a page crossing as absolute indexed does.',
    diagram: [...DIRECT, POINTER, WORD_READ, PLUS_Y, ADDRESS],
    wrapping: [...POINTER_WRAPS, ...INDEX_CARRIES],
  },
  {
    names: ['[direct]', '[direct],Y'],
    title: 'Direct indirect long',
    text: 'A direct address holds a 24-bit pointer. Adding Y takes no extra cycle.',
    diagram: [...DIRECT, POINTER, LONG_READ, ['+', 'if indexed', ['Y', 2]], ADDRESS],
    wrapping: [LONG_POINTER_WRAPS, ['65816', `The index ${CARRIES_INTO_BANK}`]],
  },
  {
    names: ['stack,S'],
    title: 'Stack relative',
    text: 'An unsigned offset from S, for arguments and local variables. `1,S` is the byte pushed last.',
    diagram: [...ON_STACK, IN_BANK_0],
    wrapping: [['65816', 'The sum wraps in bank 0. Even in emulation mode it can leave page 1.']],
    example: { cpus: ['65816'], lines: ['ldx #$FF', 'txs', 'lda #$2A', 'sta $81,s     ; [$0280]=$2A'] },
  },
  {
    names: ['(stack,S),Y'],
    title: 'Stack relative indirect indexed',
    text: 'A pointer on the stack, plus Y. The addition always takes a cycle.',
    diagram: [...ON_STACK, POINTER, WORD_READ, PLUS_Y, ADDRESS],
    wrapping: [LONG_POINTER_WRAPS, ['65816', `The index ${CARRIES_INTO_BANK}`]],
  },
  {
    names: ['block move'],
    title: 'Block move',
    text: 'Two banks, written source first but stored destination first. X and Y give the rest of each address.',
    diagram: [
      ['=', 'source', ['first $nn', 1], ['X', 2]],
      ['=', 'destination', ['last $nn', 1], ['Y', 2]],
    ],
    wrapping: [['65816', 'X and Y wrap at their own width, so a move never leaves its two banks.']],
  },
];
