import { filedUnder, type Entry } from './entry.js';
import { pulledStatus, signAndZero, WIDE } from './shared.js';
import { assignNZ, atWidthOf, BYTE, PULL_STATUS, PUSH_STATUS, pushWord, WORD } from './statements.js';

const LEAVES_PAGE =
  "In emulation mode it does not wrap at the edge of page 1 as the 6502's instructions do, so it can " +
  'touch page 0 or page 2. S is put back in page 1 afterwards.';

const widthNote = (register: string): string =>
  `{65816: On the 65816 with ${register === 'A' ? 'M' : 'X'} = 0, it moves two bytes, so pull with the same width that you pushed with.}`;

const push = (register: string): Entry => ({
  title: `Push ${register}`,
  description:
    `Pushes ${register} onto the stack: it writes the value where the stack pointer points, and then ` +
    `decrements the stack pointer. ${widthNote(register)}`,
  logic: atWidthOf(register, ({ bits }) =>
    bits === 8 ? [`push(${register})`] : [`push(high(${register}))`, `push(low(${register}))`],
  ),
  example: `
    ldx #$FF
    txs
    ld${register.toLowerCase()} #$2A
    ph${register.toLowerCase()} ; [$01FF]=$2A S=$FE`,
});

const pull = (register: string): Entry => ({
  title: `Pull ${register}`,
  description:
    `Pulls (pops) ${register} from the stack: it increments the stack pointer, and then reads the value ` +
    `that it points to. ${widthNote(register)}`,
  logic: atWidthOf(register, (size) =>
    size.bits === 8
      ? assignNZ(register, 'pull()', size)
      : ['first ← pull() ; the low byte', ...assignNZ(register, 'word(pull(), first)', size)],
  ),
  flags: signAndZero('the value pulled'),
  example: `
    lda #$80
    pha
    lda #0
    pl${register.toLowerCase()} ; ${register}=$80 N=1 Z=0`,
});

export const stack = filedUnder('Stack', {
  PHA: push('A'),
  PHX: push('X'),
  PHY: push('Y'),
  PLA: pull('A'),
  PLX: pull('X'),
  PLY: pull('Y'),
  PHP: {
    title: 'Push the status register',
    description:
      'Pushes the status register, P. Bit 4 (the B flag) and bit 5 are pushed as 1. {65816: In the ' +
      "65816's native mode, those two bits hold the X and M flags instead. E is not part of P, and is not " +
      'saved.}',
    logic: PUSH_STATUS,
    example: `
      sec
      php
      pla
      and #$31 ; A=$31`,
  },
  PLP: {
    title: 'Pull the status register',
    description:
      'Pulls the status register, P, from the stack. Bits 4 and 5 of the byte are ignored. {65816: In the ' +
      "65816's native mode they are the X and M flags, and setting X clears the high bytes of both index " +
      'registers.} A change to the I flag takes effect one instruction late, as it does for `CLI` and ' +
      '`SEI`.',
    logic: PULL_STATUS,
    flags: pulledStatus,
    example: `
      sec
      php
      clc ; C=0
      plp ; C=1`,
  },
  PHB: {
    title: 'Push the data bank',
    description:
      'Pushes the data bank register, DBR, which is always one byte. This is the only way to read that ' +
      'register.',
    logic: ['push(DBR)'],
    example: `
      phb
      lda #$7E
      pha
      plb ; DBR=$7E
      plb ; DBR=$00 again`,
  },
  PLB: {
    title: 'Pull the data bank',
    description:
      'Pulls one byte into the data bank register, DBR, which supplies the bank for 16-bit data ' +
      `addresses. ${LEAVES_PAGE}`,
    logic: [...assignNZ('DBR', 'stack[S + 1]', BYTE), 'S ← S + 1'],
    flags: signAndZero('the byte pulled'),
    example: `
      lda #$7E
      pha
      plb ; DBR=$7E
      sta $2000 ; [$7E2000]=$7E`,
  },
  PHK: {
    title: 'Push the program bank',
    description:
      'Pushes the program bank register, PBR, which is always one byte. Follow it with `PLB` to reach ' +
      'data in the same bank as the code.',
    logic: ['push(PBR)'],
    example: `
      jsl far
      done: jmp done
      .org $018000
      far: phk
      plb ; DBR=$01
      rtl`,
  },
  PHD: {
    title: 'Push the direct page register',
    description: `Pushes the direct page register, which is always two bytes. ${LEAVES_PAGE}`,
    logic: pushWord('DP'),
    example: `${WIDE}
      lda #$2100
      tcd
      phd
      plx ; X=$2100`,
  },
  PLD: {
    title: 'Pull the direct page register',
    description: `Pulls two bytes into the direct page register, which moves the direct page. ${LEAVES_PAGE}`,
    logic: [...assignNZ('DP', 'word(stack[S + 2], stack[S + 1])', WORD), 'S ← S + 2'],
    flags: signAndZero('the 16-bit value'),
    example: `
      pea $4300
      pld ; D=$4300`,
  },
  PEA: {
    title: 'Push a 16-bit constant',
    description:
      'Pushes its 16-bit operand, whatever M and X are. The operand is written like an address, but it is ' +
      `just a constant: nothing is read from there. ${LEAVES_PAGE}`,
    logic: pushWord('operand'),
    example: `
      pea $1234
      pla ; A=$34
      plx ; X=$12`,
  },
  PEI: {
    title: 'Push a word from the direct page',
    description:
      'Pushes the 16-bit value at an address in the direct page, whatever M and X are. The operand is ' +
      `written in parentheses, but the value is not followed as a pointer. ${LEAVES_PAGE}`,
    logic: ['value ← operand', ...pushWord('value')],
    example: `${WIDE}
      lda #$1234
      sta $10
      pei ($10)
      plx ; X=$1234`,
  },
  PER: {
    title: 'Push a relative address',
    description:
      'Pushes the 16-bit address of a label. The instruction holds the distance to the label, so the ' +
      `address is right wherever the code is loaded. ${LEAVES_PAGE}`,
    logic: ['address ← (PC + offset) & $FFFF', ...pushWord('address')],
    example: `
      per table
      ldy #1
      lda (1,s),y ; A=$22
      done: jmp done
      table: .byte $11,$22`,
  },
});
