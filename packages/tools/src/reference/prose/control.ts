import type { PseudoCode } from '../pseudo-code.js';
import { filedUnder } from './entry.js';
import { pulledStatus } from './shared.js';
import { PULL_PC, PULL_STATUS, PUSH_STATUS } from './statements.js';

const trap = (mnemonic: string, vector: string): string => `
  lda #<trap
  sta ${vector}
  lda #>trap
  sta ${vector}+1
  cli
  ${mnemonic} #0 ; I=1
  txa ; A=$2A I=0
  done: jmp done
  trap: ldx #$2A
  rti`;

const enterHandler = (native: string, emulation: string): PseudoCode => [
  'if E = 0: ; 65816 in native mode',
  ['push(PBR)', `vector ← ${native}`],
  'else:',
  [`vector ← ${emulation}`],
  'push(high(PC)) ; the address of the opcode + 2',
  'push(low(PC))',
  ...PUSH_STATUS,
  'I ← 1',
  'if chip is not NMOS:',
  ['D ← 0'],
  'if chip is 65816:',
  ['PBR ← 0'],
  'PC ← word(memory[vector + 1], memory[vector])',
];

export const control = filedUnder('Interrupts and control', {
  BRK: {
    title: 'Break',
    description:
      'Causes a software interrupt, even while the I flag is set. It pushes a return address and the ' +
      'status register, and jumps through the vector at `$FFFE`. IRQ uses the same vector, so the handler ' +
      'tells them apart by the B flag (bit 4) of the pushed status, which `BRK` sets. {65816: In native ' +
      'mode, the 65816 has a separate vector for `BRK`, at `$FFE6`.}\n\nThe byte after the opcode is ' +
      'skipped on return. It is called the signature byte, and a handler can read it to see what is ' +
      'wanted. {NMOS: On the NMOS chips, an NMI that arrives during the first cycles hijacks the `BRK`: ' +
      'the NMI handler runs instead, and the `BRK` is lost.}',
    logic: enterHandler('$FFE6', '$FFFE'),
    example: trap('brk', '$FFFE'),
  },
  COP: {
    title: 'Coprocessor call',
    description:
      'Causes a software interrupt, as `BRK` does, but through its own vector: `$FFF4` in emulation mode, ' +
      'and `$FFE4` in native mode. The byte after the opcode is skipped on return. It is called the ' +
      'signature byte, and a handler can read it to see what is wanted.',
    logic: enterHandler('$FFE4', '$FFF4'),
    example: trap('cop', '$FFF4'),
  },
  RTI: {
    title: 'Return from an interrupt',
    description:
      'Returns from an interrupt handler: it pulls the status register, and then the program counter. ' +
      '{65816: In native mode, the 65816 also pulls the program bank.} Unlike `RTS`, it does not add 1 to ' +
      'the address. The restored I flag takes effect at once, so if IRQ is still asserted, the handler is ' +
      'entered again before any other instruction runs.',
    logic: [...PULL_STATUS, ...PULL_PC, 'if E = 0:', ['PBR ← pull()']],
    flags: pulledStatus,
    example: `
      lda #>there
      pha
      lda #<there
      pha
      sec
      php
      clc
      rti ; C=1
      there: ldx #1 ; X=$01`,
  },
  WAI: {
    title: 'Wait for an interrupt',
    description:
      'Pauses the CPU until IRQ, NMI or RESET is asserted. If the I flag is set, an IRQ ends the wait ' +
      'without calling its handler, and the program continues with the next instruction. That is the ' +
      'fastest way to respond to a device. The cycle count does not include the wait.',
    logic: ['wait for IRQ or NMI'],
    example: `
      sei
      wai ; cycles=3, and then it waits
      inx ; runs once IRQ is asserted`,
  },
  STP: {
    title: 'Stop',
    description: 'Stops the CPU until it is reset. Neither IRQ nor NMI wakes it.',
    logic: ['stop until RESET'],
    example: `
      lda #1
      stp ; cycles=3, and then it stops
      lda #2 ; never runs`,
  },
  NOP: {
    title: 'No operation',
    description:
      'Does nothing but take time. Only opcode `$EA` is documented. {not 65816: On the 8-bit chips, some ' +
      'unused opcodes also do nothing, but their lengths and cycle counts depend on the chip. Many of ' +
      'them read memory, which can trigger a hardware register.}',
    logic: ['do nothing'],
    example: `
      lda #$2A
      nop ; A=$2A cycles=2`,
  },
  WDM: {
    title: 'Reserved',
    description:
      'A two-byte instruction that does nothing. WDC reserved it for future extensions, and never used ' +
      'it. Emulators often use it as a call to the host; in cpu65 it calls the `onWdm` hook.',
    logic: ['do nothing'],
    example: `
      lda #$2A
      wdm #$01 ; A=$2A cycles=2`,
  },
});
