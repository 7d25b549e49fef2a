import { filedUnder, NATIVE, type Entry } from './shared.js';
import { pulledStatus } from './stack.js';

const flagChange = (flag: string, value: 0 | 1, name: string, use: string, example: string): Entry => ({
  title: `${value ? 'Set' : 'Clear'} ${name}`,
  description: `${value ? 'Sets' : 'Clears'} ${flag}. ${use}`,
  logic: `${flag} ← ${value}`,
  example,
});

const underMask = (verb: string): Entry['flags'] =>
  Object.fromEntries(
    [...'NVMXDIZC'].map((flag, n) => [flag, `${verb} if bit ${7 - n} of the operand is 1.`]),
  );

export const flagsAndModes = filedUnder('Flags and modes', {
  CLC: flagChange(
    'C',
    0,
    'carry',
    'It comes before the first `ADC` of a sum, and before the `XCE` that enters native mode.',
    'clc ; C=0\nlda #2\nadc #2 ; A=$04',
  ),
  SEC: flagChange(
    'C',
    1,
    'carry',
    'It comes before the first `SBC` of a difference, and before the `XCE` that enters emulation mode.',
    'sec ; C=1\nlda #5\nsbc #2 ; A=$03',
  ),
  CLD: flagChange(
    'D',
    0,
    'decimal mode',
    '`ADC` and `SBC` then work in binary. The NMOS 6502 keeps D through a reset or an interrupt, so its start-up ' +
      'code and handlers need this.',
    'cld ; D=0\nclc\nlda #$09\nadc #$01 ; A=$0A',
  ),
  SED: flagChange(
    'D',
    1,
    'decimal mode',
    '`ADC` and `SBC` then work on decimal digits of 4 bits each; increments and comparisons stay binary. The 2A03 ' +
      'stores the flag but ignores it.',
    'sed ; D=1\nclc\nlda #$09\nadc #$01 ; $10, but $0A on a 2A03\ncld',
  ),
  CLI: flagChange(
    'I',
    0,
    'the IRQ mask',
    'IRQ is then served. The change comes after the interrupt poll of this instruction, so one more runs before ' +
      'an IRQ that is already waiting.',
    'sei\ncli ; I=0',
  ),
  SEI: flagChange(
    'I',
    1,
    'the IRQ mask',
    'IRQ is then ignored, though NMI is not. The change comes after the interrupt poll of this instruction, so an ' +
      'IRQ can still be entered straight after it.',
    'cli\nphp\nsei ; I=1\ninc $10 ; no IRQ can split these\ninc $11\nplp ; I=0 as before',
  ),
  CLV: flagChange(
    'V',
    0,
    'overflow',
    'No instruction does the opposite, short of `SEP` on the 65816. Programs that watch the SO pin clear V and ' +
      'wait for it.',
    'clc\nlda #$40\nadc #$40 ; V=1\nclv ; V=0',
  ),
  REP: {
    title: 'Reset bits of P',
    description:
      'Clears the flags whose bits are 1 in the operand: `$20` makes A 16 bits wide, and `$10` the index ' +
      'registers. In emulation mode M and X stay set. The assembler must be told the new widths.',
    logic: 'P ← P & ~operand',
    flags: underMask('Cleared'),
    example: `${NATIVE}
      rep #$20 ; M=0
      .a16
      lda #$1234 ; A=$1234`,
  },
  SEP: {
    title: 'Set bits of P',
    description:
      'Sets the flags whose bits are 1 in the operand: `$20` makes A 8 bits wide, and `$10` the index registers. ' +
      'The high byte of A is only hidden, but those of X and Y are lost.',
    logic: 'P ← P | operand\nif the X flag is set: high bytes of X and Y ← 0',
    flags: underMask('Set'),
    example: `${NATIVE}
      rep #$30
      .a16
      lda #$1234
      tax
      sep #$30 ; A=$1234 X=$0034`,
  },
  XCE: {
    title: 'Exchange carry and emulation',
    description:
      'Swaps C with E, which is the only way to change mode. Entering emulation mode sets M and X, clears the high ' +
      'bytes of X and Y, and moves S into page 1. Leaving it changes no width: `REP` does that.',
    logic: 'C ↔ E\nif E = 1: M ← 1;  X flag ← 1;  high byte of S ← $01',
    flags: {
      M: 'Set on entering emulation mode.',
      X: 'Set on entering emulation mode.',
      C: 'The old E.',
      E: 'The old C.',
    },
    example: `
      clc
      xce ; E=0 C=1
      xce ; E=1 C=0`,
  },
});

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

const ENTER_HANDLER = 'in native mode: push PBR\npush the address of the opcode + 2\npush P\nI ← 1';

export const control = filedUnder('Interrupts and control', {
  BRK: {
    title: 'Break',
    description:
      'Enters an interrupt handler, whatever I is. The byte after the opcode is skipped, and the handler may read ' +
      'it as a code. BRK shares the vector at `$FFFE` with IRQ, and differs in pushing P with bit 4 set. In native ' +
      'mode the 65816 has a vector for it alone, at `$FFE6`.\n\n' +
      'On the NMOS 6502, an NMI that comes early in the sequence takes it over, and the BRK handler never runs.',
    logic: `${ENTER_HANDLER};  on CMOS chips, D ← 0\nPC ← the vector, in bank 0`,
    example: trap('brk', '$FFFE'),
  },
  COP: {
    title: 'Coprocessor call',
    description:
      'A second software interrupt, with vectors of its own: `$FFF4` in emulation mode and `$FFE4` in native mode. ' +
      'The byte after the opcode is skipped, and the handler may read it as a code.',
    logic: `${ENTER_HANDLER};  D ← 0\nPC ← the vector, in bank 0`,
    example: trap('cop', '$FFF4'),
  },
  RTI: {
    title: 'Return from an interrupt',
    description:
      'Pulls P and PC, and in native mode PBR too. Unlike `RTS`, it adds nothing to the address. The pulled I ' +
      'counts at once, so an IRQ that is still asserted is entered again before any other instruction.',
    logic: 'pull P\npull PC, low byte first\nin native mode: pull PBR',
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
      'Halts until IRQ, NMI or RESET is asserted. With I set, IRQ ends the wait without entering its handler, ' +
      'which is the quickest way to answer a device. The cycles below are the fewest it can take.',
    logic: 'wait until IRQ or NMI is asserted',
    example: `
      sei
      wai ; cycles=3, and then it waits
      inx ; runs once IRQ is asserted`,
  },
  STP: {
    title: 'Stop',
    description: 'Halts the CPU until RESET. Neither IRQ nor NMI wakes it.',
    logic: 'stop until RESET',
    example: `
      lda #1
      stp ; cycles=3, and then it stops
      lda #2 ; never runs`,
  },
  NOP: {
    title: 'No operation',
    description:
      'Changes nothing but PC. Only `$EA` is documented. The others are opcodes that a chip leaves unused, and ' +
      'they differ in length and time from one maker to the next. Many of them read memory, which a device notices.',
    logic: 'nothing',
    example: `
      lda #$2A
      nop ; A=$2A cycles=2`,
  },
  WDM: {
    title: 'Reserved',
    description:
      'Kept for an extension that was never made: the chip fetches one more byte and goes on. Emulators use it to ' +
      'call the host, as the `onWdm` hook does here.',
    logic: 'nothing',
    example: `
      lda #$2A
      wdm #$01 ; A=$2A cycles=2`,
  },
});
