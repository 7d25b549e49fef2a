import { filedUnder, signAndZero, WIDE, type Entry } from './shared.js';

const LEAVES_PAGE = 'Even in emulation mode its accesses can run out of page 1, though S ends inside it.';

const widthNote = (register: string): string =>
  `A 65816 with ${register === 'A' ? 'M' : 'X'} = 0 moves two bytes, so a push and its pull need the same width.`;

const push = (register: string): Entry => ({
  title: `Push ${register}`,
  description: `Writes ${register} at the stack pointer, which then moves down. ${widthNote(register)}`,
  logic: `[S] ← ${register}\nS ← S - 1`,
  example: `
    ldx #$FF
    txs
    ld${register.toLowerCase()} #$2A
    ph${register.toLowerCase()} ; [$01FF]=$2A S=$FE`,
});

const pull = (register: string): Entry => ({
  title: `Pull ${register}`,
  description: `Moves the stack pointer up, and loads ${register} from there. ${widthNote(register)}`,
  logic: `S ← S + 1\n${register} ← [S]`,
  flags: signAndZero('the value pulled'),
  example: `
    lda #$80
    pha
    lda #0
    pl${register.toLowerCase()} ; ${register}=$80 N=1 Z=0`,
});

const PULLED = 'From the byte pulled.';

/** The flags of an instruction that pulls P. */
export const pulledStatus = Object.fromEntries([...'NVMXDIZC'].map((flag) => [flag, PULLED]));

export const stack = filedUnder('Stack', {
  PHA: push('A'),
  PHX: push('X'),
  PHY: push('Y'),
  PLA: pull('A'),
  PLX: pull('X'),
  PLY: pull('Y'),
  PHP: {
    title: 'Push the flags',
    description:
      'Pushes P. Bits 4 and 5 go out as 1, except in the native mode of the 65816, where they are X and M. E is ' +
      'not part of P.',
    logic: '[S] ← P\nS ← S - 1',
    example: `
      sec
      php
      pla
      and #$31 ; A=$31`,
  },
  PLP: {
    title: 'Pull the flags',
    description:
      'Pulls P. Bits 4 and 5 count only in the native mode of the 65816, where setting X clears the high bytes of ' +
      'X and Y. A change of I comes too late for the interrupt poll of this instruction.',
    logic: 'S ← S + 1\nP ← [S]',
    flags: pulledStatus,
    example: `
      sec
      php
      clc ; C=0
      plp ; C=1`,
  },
  PHB: {
    title: 'Push the data bank',
    description: 'Pushes DBR, always one byte. It is the only way to read that register.',
    logic: '[S] ← DBR\nS ← S - 1',
    example: `
      phb
      lda #$7E
      pha
      plb ; DBR=$7E
      plb ; DBR=$00 again`,
  },
  PLB: {
    title: 'Pull the data bank',
    description: `Pulls DBR, the bank of all 16-bit data addresses. ${LEAVES_PAGE}`,
    logic: 'S ← S + 1\nDBR ← [S]',
    flags: signAndZero('the byte pulled'),
    example: `
      lda #$7E
      pha
      plb ; DBR=$7E
      sta $2000 ; [$7E2000]=$7E`,
  },
  PHK: {
    title: 'Push the program bank',
    description: 'Pushes PBR, always one byte. With `PLB` after it, code can reach the data in its own bank.',
    logic: '[S] ← PBR\nS ← S - 1',
    example: `
      jsl far
      done: jmp done
      .org $018000
      far: phk
      plb ; DBR=$01
      rtl`,
  },
  PHD: {
    title: 'Push the direct register',
    description: `Pushes D, always two bytes. ${LEAVES_PAGE}`,
    logic: 'push D, high byte first',
    example: `${WIDE}
      lda #$2100
      tcd
      phd
      plx ; X=$2100`,
  },
  PLD: {
    title: 'Pull the direct register',
    description: `Pulls D, always two bytes, and so moves the direct page. ${LEAVES_PAGE}`,
    logic: 'pull D, low byte first',
    flags: signAndZero('the 16-bit value'),
    example: `
      pea $4300
      pld ; D=$4300`,
  },
  PEA: {
    title: 'Push a 16-bit constant',
    description:
      'Pushes its own two operand bytes, whatever M and X are. It is written like an address, but reads nothing ' +
      `there. ${LEAVES_PAGE}`,
    logic: 'push the operand, high byte first',
    example: `
      pea $1234
      pla ; A=$34
      plx ; X=$12`,
  },
  PEI: {
    title: 'Push a word from the direct page',
    description:
      'Pushes the two bytes at a direct address, whatever M and X are. It is written like an indirect mode, but ' +
      `does not follow the pointer. ${LEAVES_PAGE}`,
    logic: 'push the word at D + offset, high byte first',
    example: `${WIDE}
      lda #$1234
      sta $10
      pei ($10)
      plx ; X=$1234`,
  },
  PER: {
    title: 'Push a relative address',
    description:
      'Pushes the 16-bit address of a label, found as a distance from the next instruction, so it is right ' +
      `wherever the code was loaded. ${LEAVES_PAGE}`,
    logic: 'push the address of the next instruction + offset, high byte first',
    example: `
      per table
      ldy #1
      lda (1,s),y ; A=$22
      done: jmp done
      table: .byte $11,$22`,
  },
});
