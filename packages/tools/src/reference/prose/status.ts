import { filedUnder, type Entry } from './entry.js';
import { NATIVE } from './shared.js';
import { NARROW_INDEXES } from './statements.js';

const flagChange = (flag: string, value: 0 | 1, name: string, use: string, example: string): Entry => ({
  title: `${value ? 'Set' : 'Clear'} ${name}`,
  description: `${value ? 'Sets' : 'Clears'} the ${flag} flag. ${use}`,
  logic: [`${flag} ← ${value}`],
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
    'Use it before the first `ADC` of an addition. {65816: On the 65816, `CLC` then `XCE` enters native ' +
      'mode.}',
    'clc ; C=0\nlda #2\nadc #2 ; A=$04',
  ),
  SEC: flagChange(
    'C',
    1,
    'carry',
    'Use it before the first `SBC` of a subtraction. {65816: On the 65816, `SEC` then `XCE` enters ' +
      'emulation mode.}',
    'sec ; C=1\nlda #5\nsbc #2 ; A=$03',
  ),
  CLD: flagChange(
    'D',
    0,
    'decimal mode',
    '`ADC` and `SBC` then work in binary. {6502: The NMOS 6502 does not clear D on a reset or an ' +
      'interrupt, so start-up code and interrupt handlers should do it.}',
    'cld ; D=0\nclc\nlda #$09\nadc #$01 ; A=$0A',
  ),
  SED: flagChange(
    'D',
    1,
    'decimal mode',
    '{not 2A03: `ADC` and `SBC` then work in binary-coded decimal (BCD), with one digit in every 4 ' +
      'bits. Increments, decrements and comparisons stay binary.} {2A03: The 2A03 has no decimal mode: it ' +
      'stores the flag, but its arithmetic ignores it.}',
    'sed ; D=1\nclc\nlda #$09\nadc #$01 ; $10, but $0A on a 2A03\ncld',
  ),
  CLI: flagChange(
    'I',
    0,
    'interrupt disable',
    'This enables IRQ. The change takes effect one instruction late: if an IRQ is already waiting, the ' +
      'instruction after `CLI` still runs before the handler.',
    'sei\ncli ; I=0',
  ),
  SEI: flagChange(
    'I',
    1,
    'interrupt disable',
    'This disables IRQ, but not NMI. The change takes effect one instruction late: an IRQ that arrives ' +
      'during `SEI` is still taken straight after it.',
    'cli\nphp\nsei ; I=1\ninc $10 ; no IRQ can split these\ninc $11\nplp ; I=0 as before',
  ),
  CLV: flagChange(
    'V',
    0,
    'overflow',
    'There is no matching instruction to set it. {65816: On the 65816, `SEP #$40` does that.} {not ' +
      '65816: Hardware can set V through the SO (set overflow) pin, on chips that have one; a program ' +
      'clears V and then waits for it.}',
    'clc\nlda #$40\nadc #$40 ; V=1\nclv ; V=0',
  ),
  REP: {
    title: 'Reset status bits',
    description:
      'Clears flags in the status register: each 1 in the operand clears the flag in that position. `REP ' +
      '#$20` makes the accumulator 16 bits wide, `REP #$10` the index registers, and `REP #$30` both. In ' +
      'emulation mode, M and X cannot be cleared. Remember to tell your assembler the new widths.',
    logic: [
      'if E = 0: ; native mode',
      ['P ← P & ~operand'],
      'else:',
      ['P ← (P & ~operand) | $30 ; M and X stay set'],
    ],
    flags: underMask('Cleared'),
    example: `${NATIVE}
      rep #$20 ; M=0
      .a16
      lda #$1234 ; A=$1234`,
  },
  SEP: {
    title: 'Set status bits',
    description:
      'Sets flags in the status register: each 1 in the operand sets the flag in that position. `SEP ' +
      '#$20` makes the accumulator 8 bits wide, `SEP #$10` the index registers, and `SEP #$30` both. The ' +
      'accumulator keeps its high byte, hidden, but the high bytes of X and Y are cleared.',
    logic: ['P ← P | operand', ...NARROW_INDEXES],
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
      'Swaps the carry flag with the emulation flag, E. This is the only instruction that changes mode: ' +
      '`CLC` then `XCE` enters native mode, and `SEC` then `XCE` enters emulation mode.\n\nEntering ' +
      'emulation mode makes the registers 8 bits wide, clears the high bytes of X and Y, and moves the ' +
      'stack to page 1. After entering native mode, the registers are still 8 bits wide until `REP` ' +
      'widens them.',
    logic: [
      'old ← E',
      'E ← C',
      'C ← old',
      'if E = 1: ; emulation mode',
      ['M ← 1', 'X flag ← 1', 'X ← X & $FF', 'Y ← Y & $FF', 'S ← word($01, low(S))'],
    ],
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
