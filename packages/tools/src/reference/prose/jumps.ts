import { filedUnder } from './entry.js';
import { PULL_PC, pushWord } from './statements.js';

const RETURN_ADDRESS = 'last ← (PC - 1) & $FFFF ; the last byte of this instruction';
const JUMP_LONG = ['PBR ← target >> 16', 'PC ← target & $FFFF'];

export const jumps = filedUnder('Jumps and calls', {
  JMP: {
    title: 'Jump',
    description:
      'Continues at another address. `JMP $nnnn` gives the address itself, and `JMP ($nnnn)` reads it ' +
      'from a pointer. {not NMOS: On the 65C02 and 65816, `JMP ($nnnn,X)` reads it from a jump ' +
      'table.}\n\n{NMOS: The NMOS chips have a bug when the pointer is at the end of a page: `JMP ' +
      '($10FF)` reads the low byte from `$10FF`, but the high byte from `$1000` instead of `$1100`.} ' +
      '{65816: The 65816 stays in the same program bank. It reads a plain pointer from bank 0, but a jump ' +
      'table from the program bank.}',
    logic: ['PC ← target'],
    example: `
      jmp (vector)
      vector: .word there
      there: ldx #1 ; X=$01`,
  },
  JML: {
    title: 'Jump to any bank',
    description:
      'Continues at a 24-bit address, in any bank. `JML $nnnnnn` gives the address itself, and `JML ' +
      '[$nnnn]` reads it from a three-byte pointer in bank 0.',
    logic: JUMP_LONG,
    example: `
      jml far ; PBR=$01
      done: jmp done
      .org $018000
      far: jml done ; PBR=$00`,
  },
  JSR: {
    title: 'Jump to a subroutine',
    description:
      'Calls a subroutine: it pushes a return address and jumps. The address pushed is that of the last ' +
      'byte of the `JSR`, and `RTS` adds 1 to it. {65816: The 65816 stays in the same program bank, and ' +
      'can also call through a jump table in that bank with `JSR ($nnnn,X)`.}',
    logic: [
      RETURN_ADDRESS,
      'if mode is (absolute,X): ; S does not wrap in page 1',
      pushWord('last'),
      'else:',
      ['push(high(last))', 'push(low(last))'],
      'PC ← target',
    ],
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
      'Calls a subroutine at a 24-bit address. It pushes the program bank and the address of its own last ' +
      'byte, three bytes in all. The subroutine must return with `RTL`, even when it is called from its ' +
      'own bank.',
    logic: [
      RETURN_ADDRESS,
      'stack[S] ← PBR',
      'stack[S - 1] ← high(last)',
      'stack[S - 2] ← low(last)',
      'S ← S - 3',
      ...JUMP_LONG,
    ],
    example: `
      jsl far ; PBR=$01
      done: jmp done
      .org $018000
      far: rtl ; PBR=$00`,
  },
  RTS: {
    title: 'Return from a subroutine',
    description:
      'Returns from a subroutine that `JSR` called: it pulls an address, adds 1, and continues there. A ' +
      'program can also use it as a computed jump, by pushing the destination minus 1.',
    logic: [...PULL_PC, 'PC ← PC + 1'],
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
    description:
      'Returns from a subroutine that `JSL` called: it pulls an address and a bank, adds 1 to the ' +
      'address, and continues there. The addition never carries into the bank.',
    logic: ['PC ← word(stack[S + 2], stack[S + 1]) + 1', 'PBR ← stack[S + 3]', 'S ← S + 3'],
    example: `
      jsl far
      tax ; X=$2A
      done: jmp done
      .org $018000
      far: lda #$2A
      rtl ; PBR=$00`,
  },
});
