import { filedUnder, type Entry } from './entry.js';
import { NATIVE, signAndZero, WIDE } from './shared.js';
import { assignNZ, atWidthOf, BYTE, setNZ, WORD } from './statements.js';

const widthFlag = (register: string): string => (register === 'A' ? 'M' : 'X');

const bytesWritten = (bits: number): string => (bits === 8 ? 'one byte' : 'two bytes, low byte first');

const load = (register: string): Entry => ({
  title: `Load ${register}`,
  description:
    `Copies the operand into ${register}. It sets N and Z from the value, so a branch can follow ` +
    `without a comparison. {65816: On the 65816 with ${widthFlag(register)} = 0, it reads two bytes, ` +
    'low byte first.}',
  logic: atWidthOf(register, (size) => assignNZ(register, 'operand', size)),
  flags: signAndZero('the value loaded'),
  example: `
    ld${register.toLowerCase()} #$80 ; ${register}=$80 N=1 Z=0
    ld${register.toLowerCase()} #0 ; ${register}=$00 N=0 Z=1`,
});

const store = (register: string): Entry => ({
  title: `Store ${register}`,
  description:
    `Copies ${register} to memory. {65816: On the 65816 with ${widthFlag(register)} = 0, it writes two ` +
    'bytes, low byte first.} {not 65816: On the 8-bit chips, an indexed store makes a dummy read before ' +
    'it writes, which can trigger a hardware register. The bus cycles show the address that it reads.}',
  logic: atWidthOf(register, ({ bits }) => [`operand ← ${register} ; ${bytesWritten(bits)}`]),
  example: `
    ld${register.toLowerCase()} #$2A
    st${register.toLowerCase()} $10 ; [$10]=$2A`,
});

const blockMove = (direction: string, sign: string, advice: string, example: string): Entry => ({
  title: `Block move ${direction}`,
  description:
    'Copies a block of memory. Before it, load X with the source address, Y with the destination ' +
    'address, and A with the number of bytes minus 1. The two operands are the source bank and the ' +
    `destination bank. ${advice}\n\nThe count is always all 16 bits of A, whatever M is. Afterwards A ` +
    'is `$FFFF`, X and Y point just beyond the two blocks, and the data bank register (DBR) holds the ' +
    'destination bank.\n\nThe CPU fetches the instruction again for every byte, so an interrupt can be ' +
    'taken in the middle of a move. In machine code the two banks are in the opposite order to assembly ' +
    'source: the destination comes first.',
  logic: [
    'DBR ← destinationBank',
    'memory[long(DBR, Y)] ← memory[long(sourceBank, X)]',
    ...atWidthOf('X', ({ mask }) => [`X ← (X ${sign} 1) & ${mask}`, `Y ← (Y ${sign} 1) & ${mask}`]),
    'A16 ← (A16 - 1) & $FFFF',
    'if A16 ≠ $FFFF:',
    ['PC ← PC - 3 ; run this instruction again'],
  ],
  warning:
    'Use 16-bit index registers (`REP #$10`, in native mode). With 8-bit index registers, which ' +
    'includes emulation mode, the high bytes of X and Y are 0. The move can then reach only ' +
    '`$0000-$00FF` of each bank, and wraps around within those 256 bytes.',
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
    description:
      'Writes zero to memory without using a register. {65816: On the 65816 with M = 0, it clears two ' +
      'bytes.}',
    logic: atWidthOf('A', ({ bits }) => [`operand ← 0 ; ${bytesWritten(bits)}`]),
    example: `
      lda #$FF
      sta $10
      stz $10 ; [$10]=$00 A=$FF`,
  },
  MVN: blockMove(
    'next',
    '+',
    'X and Y start at the first byte of each block and count up. If the blocks overlap, use `MVN` when ' +
      'the destination is below the source.',
    `ldx #$1000
    ldy #$2000
    mvn #$00,#$7E ; [$7E2001]=$BB Y=$2002 DBR=$7E`,
  ),
  MVP: blockMove(
    'previous',
    '-',
    'X and Y start at the last byte of each block and count down. If the blocks overlap, use `MVP` when ' +
      'the destination is above the source.',
    `ldx #$1001
    ldy #$1002
    mvp #$00,#$00 ; [$1001]=$AA [$1002]=$BB`,
  ),
});

const copy = (from: string, to: string, on65816: string): Entry => ({
  title: `Transfer ${from} to ${to}`,
  description: `Copies ${from} into ${to}. {65816: ${on65816}}`,
  logic: atWidthOf(to, (size) =>
    assignNZ(to, size.bits === 8 ? `${from} & $FF` : from.replace('A', 'A16'), size),
  ),
  flags: signAndZero('the value copied'),
  example: `
    ld${from.toLowerCase()} #$C0
    t${(from + to).toLowerCase()} ; ${to}=$C0 N=1`,
});

const TO_INDEX =
  'On the 65816, the width of the destination decides how much is copied. A 16-bit index register ' +
  'gets all 16 bits of the accumulator, even if M = 1.';
const FROM_INDEX =
  'On the 65816, the width of the destination decides how much is copied. An 8-bit accumulator keeps ' +
  'its hidden high byte. A 16-bit one gets a high byte of 0 from an 8-bit index register.';
const BETWEEN_INDEXES = 'It copies 16 bits if the X flag is 0, and otherwise 8.';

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
      'Copies the stack pointer into X. With the stack in page 1, `$0101,X` is then the last byte that ' +
      'was pushed. {65816: On the 65816 with X = 0, it copies all 16 bits.}',
    logic: atWidthOf('X', (size) => assignNZ('X', size.bits === 8 ? 'S & $FF' : 'S', size)),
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
      'Copies X into the stack pointer, which is how a program sets up its stack. Unlike most transfers, ' +
      'it changes no flag. {65816: In native mode the 65816 copies 16 bits, so an 8-bit X moves the stack ' +
      'to page 0.}',
    logic: ['if chip is 65816 and E = 1: ; emulation mode', ['S ← word($01, low(X))'], 'else:', ['S ← X']],
    example: `
      ldx #$FF
      txs ; S=$FF`,
  },
  TCD: {
    title: 'Transfer A to the direct page register',
    description:
      'Copies the accumulator into the direct page register, which moves the direct page to that address. ' +
      'It always copies 16 bits, whatever M and E are.',
    logic: assignNZ('DP', 'A16', WORD),
    flags: signAndZero('the 16-bit value'),
    example: `${WIDE}
      lda #$2100
      tcd ; D=$2100
      sta $04 ; [$2105]=$21`,
  },
  TDC: {
    title: 'Transfer the direct page register to A',
    description:
      'Copies the direct page register into the accumulator. It always copies 16 bits, whatever M and E ' +
      'are. While the direct page is at 0, this is a one-byte way to clear A.',
    logic: assignNZ('A16', 'DP', WORD),
    flags: signAndZero('the 16-bit value'),
    example: `
      pea $1234
      pld
      tdc ; A=$1234`,
  },
  TCS: {
    title: 'Transfer A to S',
    description:
      'Copies all 16 bits of the accumulator into the stack pointer, whatever M is. It changes no flag. ' +
      'In emulation mode only the low byte is copied, and the stack stays in page 1.',
    logic: ['if E = 0: ; native mode', ['S ← A16'], 'else:', ['S ← word($01, low(A16))']],
    example: `${WIDE}
      lda #$1FFF
      tcs ; S=$1FFF`,
  },
  TSC: {
    title: 'Transfer S to A',
    description:
      'Copies the stack pointer into the accumulator. It always copies 16 bits, whatever M and E are.',
    logic: assignNZ('A16', 'S', WORD),
    flags: signAndZero('the 16-bit value'),
    example: `
      ldx #$F0
      txs
      tsc ; A=$01F0`,
  },
  XBA: {
    title: 'Exchange the bytes of A',
    description:
      'Swaps the low and high bytes of the accumulator. With an 8-bit accumulator (M = 1), this lets you ' +
      'use the hidden high byte, called B, as a spare register.',
    logic: ['result ← high(A16)', 'A16 ← word(low(A16), result)', ...setNZ('result', BYTE)],
    flags: signAndZero('the new low byte'),
    example: `${NATIVE}
      lda #$12
      xba
      lda #$34 ; A=$1234
      xba ; A=$3412`,
  },
});
