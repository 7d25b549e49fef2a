import { filedUnder, NATIVE, signAndZero, WIDE, type Entry } from './shared.js';

const widthFlag = (register: string): string => (register === 'A' ? 'M' : 'X');

const load = (register: string): Entry => ({
  title: `Load ${register}`,
  description:
    `Copies the operand into ${register}, and sets N and Z from it, so a branch can follow with no comparison. ` +
    `A 65816 with ${widthFlag(register)} = 0 reads two bytes, the low one first.`,
  logic: `${register} ← operand`,
  flags: signAndZero('the value loaded'),
  example: `
    ld${register.toLowerCase()} #$80 ; ${register}=$80 N=1 Z=0
    ld${register.toLowerCase()} #0 ; ${register}=$00 N=0 Z=1`,
});

const store = (register: string): Entry => ({
  title: `Store ${register}`,
  description:
    `Copies ${register} to memory. A 65816 with ${widthFlag(register)} = 0 writes two bytes, the low one first. ` +
    'The spare cycle of an indexed mode puts out an address too, which a device may notice: see the bus tables.',
  logic: `operand ← ${register}`,
  example: `
    ld${register.toLowerCase()} #$2A
    st${register.toLowerCase()} $10 ; [$10]=$2A`,
});

const blockMove = (direction: string, sign: string, advice: string, example: string): Entry => ({
  title: `Move a block, ${direction}`,
  description:
    `Copies bytes from the first bank written, at X, to the second, at Y. ${advice} All 16 bits of A hold the ` +
    'count less 1, whatever M is, and end as `$FFFF`. DBR ends as the destination bank.\n\n' +
    'Each byte is an instruction by itself, which leaves PC on the opcode until the last, so interrupts can come ' +
    'between bytes. The cycles below are those of one byte. In memory, the destination bank comes before the source.',
  logic: [
    'DBR ← destination bank',
    '[DBR:Y] ← [source bank:X]',
    `X ← X ${sign} 1;  Y ← Y ${sign} 1;  A ← A - 1`,
    'if A ≠ $FFFF: PC ← the opcode again',
  ].join('\n'),
  example: `${WIDE}
    lda #$BBAA
    sta $1000
    lda #1 ; two bytes
    ${example}`,
});

export const loadsAndStores = filedUnder('Loads and stores', {
  LDA: load('A'),
  LDX: load('X'),
  LDY: load('Y'),
  STA: store('A'),
  STX: store('X'),
  STY: store('Y'),
  STZ: {
    title: 'Store zero',
    description: 'Clears memory without using a register. A 65816 with M = 0 clears two bytes.',
    logic: 'operand ← 0',
    example: `
      lda #$FF
      sta $10
      stz $10 ; [$10]=$00 A=$FF`,
  },
  MVN: blockMove(
    'first byte first',
    '+',
    'X and Y start at the lowest addresses, so the blocks may overlap if the destination is the lower.',
    `ldx #$1000
    ldy #$2000
    mvn #$00,#$7E ; [$7E2001]=$BB Y=$2002 DBR=$7E`,
  ),
  MVP: blockMove(
    'last byte first',
    '-',
    'X and Y start at the highest addresses, so the blocks may overlap if the destination is the higher.',
    `ldx #$1001
    ldy #$1002
    mvp #$00,#$00 ; [$1001]=$AA [$1002]=$BB`,
  ),
});

const copy = (from: string, to: string, on65816: string): Entry => ({
  title: `Transfer ${from} to ${to}`,
  description: `Copies ${from} into ${to}. ${on65816}`,
  logic: `${to} ← ${from}`,
  flags: signAndZero('the value copied'),
  example: `
    ld${from.toLowerCase()} #$C0
    t${(from + to).toLowerCase()} ; ${to}=$C0 N=1`,
});

const TO_INDEX =
  'On the 65816 the X flag gives the width: with X = 0, all 16 bits of A are copied even while M = 1 hides the top 8.';
const FROM_INDEX =
  'On the 65816 M gives the width: with M = 1 the high byte of A is kept, and with M = 0 an 8-bit index clears it.';
const BETWEEN_INDEXES = 'The X flag gives the width, and A is not involved.';

export const transfers = filedUnder('Transfers', {
  TAX: copy('A', 'X', TO_INDEX),
  TAY: copy('A', 'Y', TO_INDEX),
  TXA: copy('X', 'A', FROM_INDEX),
  TYA: copy('Y', 'A', FROM_INDEX),
  TXY: copy('X', 'Y', BETWEEN_INDEXES),
  TYX: copy('Y', 'X', BETWEEN_INDEXES),
  TSX: {
    title: 'Transfer S to X',
    description:
      'Copies the stack pointer into X, after which `$0101,X` is the byte pushed last. A 65816 with X = 0 copies ' +
      'all 16 bits.',
    logic: 'X ← S',
    flags: signAndZero('the value copied'),
    example: `
      lda #$2A
      pha
      tsx
      ldy $0101,x ; Y=$2A`,
  },
  TXS: {
    title: 'Transfer X to S',
    description:
      'Sets the stack pointer, and unlike most transfers changes no flag. A 65816 in native mode copies 16 bits, ' +
      'so an 8-bit X puts the stack in page 0.',
    logic: 'S ← X',
    example: `
      ldx #$FF
      txs ; S=$FF`,
  },
  TCD: {
    title: 'Transfer A to the direct register',
    description: 'Moves the direct page to the address in A. All 16 bits are copied, whatever M and E are.',
    logic: 'D ← A (16 bits)',
    flags: signAndZero('the 16-bit value'),
    example: `${WIDE}
      lda #$2100
      tcd ; D=$2100
      sta $04 ; [$2105]=$21`,
  },
  TDC: {
    title: 'Transfer the direct register to A',
    description:
      'Copies D into all 16 bits of A, whatever M and E are. While D is 0 it clears A in one byte.',
    logic: 'A (16 bits) ← D',
    flags: signAndZero('the 16-bit value'),
    example: `
      pea $1234
      pld
      tdc ; A=$1234`,
  },
  TCS: {
    title: 'Transfer A to S',
    description:
      'Sets the stack pointer from all 16 bits of A, whatever M is, and changes no flag. In emulation mode the ' +
      'high byte of S stays `$01`.',
    logic: 'S ← A (16 bits)',
    example: `${WIDE}
      lda #$1FFF
      tcs ; S=$1FFF`,
  },
  TSC: {
    title: 'Transfer S to A',
    description: 'Copies the stack pointer into all 16 bits of A, whatever M and E are.',
    logic: 'A (16 bits) ← S',
    flags: signAndZero('the 16-bit value'),
    example: `
      ldx #$F0
      txs
      tsc ; A=$01F0`,
  },
  XBA: {
    title: 'Exchange the bytes of A',
    description: 'Swaps the two halves of A. While M = 1, that makes the hidden high byte a spare register.',
    logic: 'low byte of A ↔ high byte of A',
    flags: signAndZero('the new low byte'),
    example: `${NATIVE}
      lda #$12
      xba
      lda #$34 ; A=$1234
      xba ; A=$3412`,
  },
});
