// Pseudo-code that several instructions share. The site's chapter `notation.md` explains how to read it.
import type { PseudoCode } from '../pseudo-code.js';

/** The constants that depend on the width of a register. */
export interface Size {
  readonly bits: 8 | 16;
  readonly top: 7 | 15;
  readonly mask: '$FF' | '$FFFF';
}

export const BYTE: Size = { bits: 8, top: 7, mask: '$FF' };
export const WORD: Size = { bits: 16, top: 15, mask: '$FFFF' };

/** The code for each width that a register can have. */
export function atWidthOf(register: string, code: (size: Size) => PseudoCode): PseudoCode {
  const [flag, subject] = register === 'A' ? ['M', 'accumulator'] : ['X flag', 'index registers'];
  return [`if ${flag} = 0: ; 65816 with 16-bit ${subject}`, code(WORD), 'else: ; 8-bit', code(BYTE)];
}

export function setNZ(value: string, { top }: Size): PseudoCode {
  return [`N ← bit ${top} of ${value}`, `Z ← ${value} = 0`];
}

/** An assignment that sets N and Z. */
export function assignNZ(destination: string, value: string, size: Size): PseudoCode {
  return [`${destination} ← ${value}`, ...setNZ(destination, size)];
}

function setV(bits: number, comment: string): string {
  return `V ← total < -${2 ** (bits - 1)} or total > ${2 ** (bits - 1) - 1} ; ${comment}`;
}

export function add(size: Size): PseudoCode {
  const { bits, mask } = size;
  return [
    'sum ← A + operand + C',
    'if D = 1 and chip is not 2A03: ; decimal mode (BCD)',
    [
      `for i in 0..${bits / 4 - 1}: ; each digit, lowest first`,
      [
        'a ← digit i of A',
        'b ← digit i of operand',
        'total ← signed4(a) + signed4(b) + C',
        'part ← a + b + C',
        'C ← part > 9',
        'digit i of A ← (part + 6 * C) & $F',
      ],
      setV(4, 'from the top digit'),
    ],
    'else: ; binary',
    [
      `total ← signed${bits}(A) + signed${bits}(operand) + C`,
      setV(bits, 'signed overflow'),
      `C ← sum > ${mask}`,
      `A ← sum & ${mask}`,
    ],
    ...setNZ('A', size),
    'if D = 1 and chip is 6502: ; N and Z miss the BCD adjustment',
    ['N ← bit 3 of part', 'Z ← (sum & $FF) = 0'],
  ];
}

export function subtract(size: Size): PseudoCode {
  const { bits, mask } = size;
  return [
    'borrow ← 1 - C',
    `total ← signed${bits}(A) - signed${bits}(operand) - borrow`,
    setV(bits, 'signed overflow'),
    'C ← A ≥ operand + borrow ; 1 means no borrow',
    `result ← (A - operand - borrow) & ${mask}`,
    ...setNZ('result', size),
    'if D = 1 and chip is not 2A03: ; decimal mode (BCD)',
    [
      'if chip is 65C02:',
      [
        'if digit 0 of A < digit 0 of operand + borrow:',
        ['result ← (result - $06) & $FF'],
        'if C = 0:',
        ['result ← (result - $60) & $FF'],
      ],
      'else:',
      [
        `for i in 0..${bits / 4 - 1}: ; each digit, lowest first`,
        [
          'part ← digit i of A - digit i of operand - borrow',
          'borrow ← part < 0',
          'digit i of result ← (part - 6 * borrow) & $F',
        ],
      ],
      'if chip is not NMOS:',
      setNZ('result', size),
    ],
    'A ← result',
  ];
}

export function compare(register: string, size: Size): PseudoCode {
  return [
    `difference ← (${register} - operand) & ${size.mask}`,
    ...setNZ('difference', size),
    `C ← ${register} ≥ operand`,
  ];
}

export function shiftLeft({ top, mask }: Size): PseudoCode {
  return [`C ← bit ${top} of operand`, `operand ← (operand << 1) & ${mask}`];
}

export function shiftRight(): PseudoCode {
  return ['C ← bit 0 of operand', 'operand ← operand >> 1'];
}

export function rotateLeft({ top, mask }: Size): PseudoCode {
  return [`out ← bit ${top} of operand`, `operand ← ((operand << 1) | C) & ${mask}`, 'C ← out'];
}

export function rotateRight({ top }: Size): PseudoCode {
  return ['out ← bit 0 of operand', `operand ← (operand >> 1) | (C << ${top})`, 'C ← out'];
}

export const NARROW_INDEXES: PseudoCode = [
  'if X flag = 1: ; the high bytes are lost',
  ['X ← X & $FF', 'Y ← Y & $FF'],
];

export const PUSH_STATUS: PseudoCode = [
  'if E = 0: ; 65816 in native mode',
  ['push(P)'],
  'else:',
  ['push(P | $30) ; bit 5 and B are pushed as 1'],
];

export const PULL_STATUS: PseudoCode = [
  'if E = 0: ; 65816 in native mode',
  ['P ← pull()', ...NARROW_INDEXES],
  'else:',
  ['P ← pull() | $30 ; bits 5 and 4 are ignored'],
];

export const PULL_PC: PseudoCode = ['first ← pull() ; the low byte', 'PC ← word(pull(), first)'];

/** As the instructions that the 65816 added push: S does not wrap in page 1 between the bytes. */
export function pushWord(value: string): PseudoCode {
  return [`stack[S] ← high(${value})`, `stack[S - 1] ← low(${value})`, 'S ← S - 2'];
}
