// A program shaped like a game's logic: some hundreds of routines, each run once a frame on an object of its own. It
// is made from a seed, together with a model of what it computes.

const RESULT = 0x0200;
const OBJECTS = 0x0400;
const ORIGIN = 0x4000;
const FRAMES = 6;
const ROUTINES = 232;
const PIECES = 8;
const FIELDS = 8;

/** Source lines, and what they do to the fields of an object. */
type Piece = readonly [source: string, effect: (fields: number[]) => void];

function piecesOf(random: (limit: number) => number, size: number, label: string): Piece[] {
  const mask = 256 ** size - 1;
  const [to, from, k] = [random(FIELDS), random(FIELDS), 1 + random(mask - 1)];
  const [target, source] = [to, from].map((field) => `${OBJECTS + field * 0x100},x`);
  const pointed = `ldy #${from * size}\n lda (4),y`;
  return [
    [
      `lda ${target}\n clc\n adc ${source}\n adc #${k}\n sta ${target}`,
      (f) => {
        const sum = f[to]! + f[from]!;
        f[to] = ((sum & mask) + k + (sum > mask ? 1 : 0)) & mask;
      },
    ],
    [
      `lda ${source}\n cmp #${k}\n bcc ${label}\n lda ${target}\n eor #${k}\n sta ${target}\n${label}:`,
      (f) => {
        if (f[from]! >= k) f[to]! ^= k;
      },
    ],
    [
      `lda ${source}\n and #${k & 7}\n bne ${label}\n inc ${target}\n${label}:`,
      (f) => {
        if ((f[from]! & k & 7) === 0) f[to] = (f[to]! + 1) & mask;
      },
    ],
    [
      `lda ${source}\n sta 0\n lda ${target}\n jsr blend\n sta ${target}`,
      (f) => {
        f[to] = ((f[to]! >> 1) + f[from]! + (f[to]! & 1)) & mask;
      },
    ],
    [
      `${pointed}\n sec\n sbc ${target}\n sta ${target}`,
      (f) => {
        f[to] = (from * 37 + 5 - f[to]!) & mask;
      },
    ],
    [
      `lda ${target}\n ldy #3\n${label}: asl a\n adc #0\n dey\n bne ${label}\n sta ${target}`,
      (f) => {
        f[to] = ((f[to]! << 3) | (f[to]! >> (8 * size - 3))) & mask;
      },
    ],
  ];
}

/** @param size - The bytes in a register: 2 makes native code for the 65816. */
export function game(size: 1 | 2): { source: string; result: number } {
  let seed = 65;
  const random = (limit: number): number => ((seed = Math.imul(seed, 69069) + 1) >>> 12) % limit;
  const objects = Array.from({ length: 0x100 / size }, (_, n) => new Array<number>(FIELDS).fill(n * size));
  const routines = Array.from({ length: ROUTINES }, (_, number) => ({
    object: random(objects.length),
    pieces: Array.from(
      { length: PIECES },
      (_, n) => piecesOf(random, size, `skip${number}_${n}`)[random(6)]!,
    ),
  }));

  for (let frame = 0; frame < FRAMES; frame++) {
    for (const { object, pieces } of routines) for (const [, effect] of pieces) effect(objects[object]!);
  }
  const total = objects.flat().reduce((sum, value) => sum ^ value);

  const eachField = (mnemonic: string): string[] =>
    Array.from({ length: FIELDS }, (_, n) => `${mnemonic} ${OBJECTS + n * 0x100},x`);
  const eachObject = (label: string, body: string[]): string[] => [
    `ldx #${0x100 - size}`,
    `${label}:`,
    ...body,
    ...new Array<string>(size).fill('dex'),
    size === 1 ? `cpx #255\n bne ${label}` : `bpl ${label}`,
  ];
  const source = [
    `result = ${RESULT}`,
    `.org ${ORIGIN}`,
    size === 2 ? 'clc\n xce\n rep #$30\n .a16\n .i16' : '',
    `start: cld\n ldx #${size === 1 ? 0xff : 0x1ff}\n txs`,
    size === 1 ? 'lda #<table\n sta 4\n lda #>table\n sta 5' : 'lda #table\n sta 4',
    ...eachObject('fill', ['txa', ...eachField('sta')]),
    `lda #${FRAMES}\n sta 2`,
    'frame:',
    ...routines.map(({ object }, number) => `ldx #${object * size}\n jsr routine${number}`),
    'dec 2\n beq sum\n jmp frame',
    'sum: lda #0',
    ...eachObject('fold', eachField('eor')),
    'sta result\n jmp start',
    'blend: lsr a\n adc 0\n rts',
    `table: ${size === 1 ? '.byte' : '.word'} ${Array.from({ length: FIELDS }, (_, n) => (n * 37 + 5) & (256 ** size - 1)).join()}`,
    ...routines.flatMap(({ pieces }, number) => [
      `routine${number}:`,
      ...pieces.map(([lines]) => lines),
      'rts',
    ]),
  ];
  return { source: source.join('\n '), result: total };
}
