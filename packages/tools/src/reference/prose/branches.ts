import { filedUnder, forEachBit, type Entry } from './shared.js';

const REACH = 'The target lies from 128 bytes before the next instruction to 127 after it.';

const branch = (mnemonic: string, title: string, test: string, use: string, setUp: string): Entry => ({
  title,
  description: `Branches if ${test}, and otherwise goes on to the next instruction. ${use} ${REACH}`,
  logic: `if ${test}: PC ← address of the next instruction + offset`,
  example: `${setUp}
    ${mnemonic} taken ; cycles=3
    jmp done
    taken: ldx #1 ; X=$01`,
});

const branchOnBit = (stem: 'BBR' | 'BBS', state: string): Record<string, Entry> =>
  forEachBit(stem, (bit, mask, rest) => ({
    title: `Branch if memory bit ${bit} is ${state}`,
    description: `Tests bit ${bit} of a byte in page 0 and branches if it is ${state}, using no register or flag. ${REACH}`,
    logic: `if (operand & ${mask}) ${stem === 'BBR' ? '=' : '≠'} 0: PC ← address of the next instruction + offset`,
    example: `
      lda #${stem === 'BBR' ? rest : mask}
      sta $10
      ${stem.toLowerCase()}${bit} $10,taken ; cycles=6
      jmp done
      taken: ldx #1 ; X=$01`,
  }));

export const branches = filedUnder('Branches', {
  BCC: branch(
    'bcc',
    'Branch if carry is clear',
    'C = 0',
    'After a comparison, that means less, unsigned.',
    'lda #3\ncmp #5 ; C=0',
  ),
  BCS: branch(
    'bcs',
    'Branch if carry is set',
    'C = 1',
    'After a comparison, that means greater or equal, unsigned.',
    'lda #5\ncmp #3 ; C=1',
  ),
  BEQ: branch(
    'beq',
    'Branch if equal',
    'Z = 1',
    'That follows a result of 0, or a comparison of equal values.',
    'lda #5\ncmp #5 ; Z=1',
  ),
  BNE: branch(
    'bne',
    'Branch if not equal',
    'Z = 0',
    'That follows any result but 0, or a comparison of unequal values.',
    'lda #5\ncmp #3 ; Z=0',
  ),
  BMI: branch(
    'bmi',
    'Branch if minus',
    'N = 1',
    'That follows a result whose top bit is 1.',
    'lda #$80 ; N=1',
  ),
  BPL: branch(
    'bpl',
    'Branch if plus',
    'N = 0',
    'That follows a result whose top bit is 0, which includes 0 itself.',
    'lda #0 ; N=0',
  ),
  BVC: branch(
    'bvc',
    'Branch if overflow is clear',
    'V = 0',
    'After `ADC` or `SBC`, that means the signed result is right.',
    'clc\nlda #$3F\nadc #$40 ; V=0',
  ),
  BVS: branch(
    'bvs',
    'Branch if overflow is set',
    'V = 1',
    'After `ADC` or `SBC`, that means the signed result did not fit.',
    'clc\nlda #$40\nadc #$40 ; V=1',
  ),
  BRA: {
    title: 'Branch always',
    description: `A jump that is a byte shorter than \`JMP\`, and still right if the code is moved. ${REACH}`,
    logic: 'PC ← address of the next instruction + offset',
    example: `
      ldx #1
      bra over ; cycles=3
      ldx #2
      over: txa ; A=$01`,
  },
  BRL: {
    title: 'Branch always, long',
    description:
      'A branch with a 16-bit offset. The sum wraps round within the program bank, so it reaches all of that bank ' +
      'and no other.',
    logic: 'PC ← address of the next instruction + offset',
    example: `
      brl far ; cycles=4
      .org $9000
      far: ldx #1 ; X=$01`,
  },
  ...branchOnBit('BBR', 'clear'),
  ...branchOnBit('BBS', 'set'),
});

export const jumps = filedUnder('Jumps and calls', {
  JMP: {
    title: 'Jump',
    description:
      'Goes on at an address that is given, read from a pointer, or read from a table indexed by X. The NMOS 6502 ' +
      'does not carry into the high byte of the pointer, so `JMP ($10FF)` reads `$10FF` and `$1000`.\n\n' +
      'A 65816 stays in its program bank. It finds a plain pointer in bank 0, but a table in the program bank.',
    logic: 'PC ← target',
    example: `
      jmp (vector)
      vector: .word there
      there: ldx #1 ; X=$01`,
  },
  JML: {
    title: 'Jump to any bank',
    description: 'Goes on at a 24-bit address that is given, or read from a three-byte pointer in bank 0.',
    logic: 'PBR:PC ← target',
    example: `
      jml far ; PBR=$01
      done: jmp done
      .org $018000
      far: jml done ; PBR=$00`,
  },
  JSR: {
    title: 'Jump to a subroutine',
    description:
      'Pushes the address of its own last byte, which is 1 short of where `RTS` will resume, and jumps. A 65816 ' +
      'stays in its program bank, and can also call through a table there.',
    logic: 'push the address of the last byte of this instruction, high byte first\nPC ← target',
    example: `
      lda #21
      jsr double
      tax ; X=$2A
      done: jmp done
      double: asl a
      rts`,
  },
  JSL: {
    title: 'Jump to a subroutine in any bank',
    description:
      'Pushes PBR and the address of its own last byte, and jumps to a 24-bit address. The subroutine must end ' +
      'with `RTL`, even when it is called from its own bank.',
    logic:
      'push PBR\npush the address of the last byte of this instruction, high byte first\nPBR:PC ← target',
    example: `
      jsl far ; PBR=$01
      done: jmp done
      .org $018000
      far: rtl ; PBR=$00`,
  },
  RTS: {
    title: 'Return from a subroutine',
    description:
      'Pulls an address and goes on 1 byte after it. A program can also jump by pushing its target less 1.',
    logic: 'pull PC, low byte first\nPC ← PC + 1',
    example: `
      lda #>(there-1)
      pha
      lda #<(there-1)
      pha
      rts
      nop
      there: ldx #1 ; X=$01`,
  },
  RTL: {
    title: 'Return from a subroutine in any bank',
    description: 'Undoes `JSL`: pulls an address and a bank, and goes on 1 byte after it, within that bank.',
    logic: 'pull PC, low byte first\npull PBR\nPC ← PC + 1',
    example: `
      jsl far
      tax ; X=$2A
      done: jmp done
      .org $018000
      far: lda #$2A
      rtl ; PBR=$00`,
  },
});
