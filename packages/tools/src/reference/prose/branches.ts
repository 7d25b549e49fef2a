import { filedUnder, type Entry } from './entry.js';
import { forEachBit } from './shared.js';

const REACH = 'The destination can be from 128 bytes before the next instruction to 127 bytes after it.';
const TAKE_BRANCH = 'PC ← PC + offset';

const branch = (mnemonic: string, title: string, test: string, use: string, setUp: string): Entry => ({
  title,
  description: `Branches if ${test}, and otherwise continues with the next instruction. ${use} ${REACH}`,
  logic: [`if ${test}:`, [TAKE_BRANCH]],
  example: `${setUp}
    ${mnemonic} taken ; cycles=3
    jmp done
    taken: ldx #1 ; X=$01`,
});

const branchOnBit = (stem: 'BBR' | 'BBS', state: string): Record<string, Entry> =>
  forEachBit(stem, (bit, mask, rest) => ({
    title: `Branch if memory bit ${bit} is ${state}`,
    description:
      `Tests bit ${bit} of a byte in the zero page, and branches if it is ${state}. It uses no register ` +
      `and changes no flag. ${REACH}`,
    logic: [`if bit ${bit} of operand = ${stem === 'BBR' ? 0 : 1}:`, [TAKE_BRANCH]],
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
    'After a comparison, this means "less than" for unsigned numbers.',
    'lda #3\ncmp #5 ; C=0',
  ),
  BCS: branch(
    'bcs',
    'Branch if carry is set',
    'C = 1',
    'After a comparison, this means "greater than or equal" for unsigned numbers.',
    'lda #5\ncmp #3 ; C=1',
  ),
  BEQ: branch(
    'beq',
    'Branch if equal',
    'Z = 1',
    'Z is set when the last result was zero, or when a comparison found the values equal.',
    'lda #5\ncmp #5 ; Z=1',
  ),
  BNE: branch(
    'bne',
    'Branch if not equal',
    'Z = 0',
    'Z is clear when the last result was not zero, or when a comparison found the values different.',
    'lda #5\ncmp #3 ; Z=0',
  ),
  BMI: branch(
    'bmi',
    'Branch if minus',
    'N = 1',
    'N is set when the last result was negative, with its top bit 1.',
    'lda #$80 ; N=1',
  ),
  BPL: branch(
    'bpl',
    'Branch if plus',
    'N = 0',
    'N is clear when the last result was positive or zero, with its top bit 0.',
    'lda #0 ; N=0',
  ),
  BVC: branch(
    'bvc',
    'Branch if overflow is clear',
    'V = 0',
    'After `ADC` or `SBC`, this means that there was no signed overflow.',
    'clc\nlda #$3F\nadc #$40 ; V=0',
  ),
  BVS: branch(
    'bvs',
    'Branch if overflow is set',
    'V = 1',
    'After `ADC` or `SBC`, this means signed overflow: the signed result did not fit.',
    'clc\nlda #$40\nadc #$40 ; V=1',
  ),
  BRA: {
    title: 'Branch always',
    description:
      'Branches unconditionally. It is one byte shorter than `JMP`, and still works if the code is moved ' +
      `to another address. ${REACH}`,
    logic: [TAKE_BRANCH],
    example: `
      ldx #1
      bra over ; cycles=3
      ldx #2
      over: txa ; A=$01`,
  },
  BRL: {
    title: 'Branch always, long',
    description:
      'Branches unconditionally, with a 16-bit offset. The address wraps around within the program bank, ' +
      'so it can reach anywhere in that bank but cannot leave it.',
    logic: [TAKE_BRANCH],
    example: `
      brl far ; cycles=4
      .org $9000
      far: ldx #1 ; X=$01`,
  },
  ...branchOnBit('BBR', 'clear'),
  ...branchOnBit('BBS', 'set'),
});
