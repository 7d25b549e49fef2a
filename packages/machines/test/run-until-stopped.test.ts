import { rockwell65C02, wdc65C02 } from '@cpu65/cmos65c02/definition';
import { flat, sim65 } from '@cpu65/machines';
import { mos6502 } from '@cpu65/nmos6502/definition';
import { wdc65816 } from '@cpu65/w65816/definition';
import { describe, expect, it } from 'vitest';
import { run } from './support.js';

/** Long, so that each case ends in the middle of a long slice. */
const DELAY = 'ldx #0\n ldy #0\n spin: dex\n bne spin\n dey\n bne spin\n';
const DELAY_CYCLES = 4 + 256 * (256 * 5 - 1 + 5) - 1;
const END = 0x20a;

describe('runUntilStopped', () => {
  it.each([
    ['a jump to itself', mos6502, 'here: jmp here', 'trap', 3, END],
    ['a branch to itself', wdc65816, 'here: beq here', 'trap', 3, END],
    ['an indirect jump to itself', wdc65C02, 'here: jmp (to)\n to: .word here', 'trap', 6, END],
    ['a bit branch to itself', rockwell65C02, 'here: bbr0 $10, here', 'trap', 6, END],
    ['a call of itself', mos6502, 'here: jsr here', 'trap', 6, END],
    ['BRK into empty memory', mos6502, 'brk', 'trap', 14, 0],
    ['BRK into empty memory, native', wdc65816, 'clc\n xce\n brk', 'trap', 20, 0],
    ['STP', wdc65816, 'stp', 'halt', 3, END + 1],
    ['WAI with nothing to wait for', wdc65816, 'wai', 'halt', 3, END + 1],
    ['WDM exit', wdc65816, 'wdm #$E0', 'exit', 2, END + 2],
    ['a block move', wdc65816, 'lda #9\n mvn #1, #2\n here: bra here', 'trap', 75, END + 5],
    [
      'a return to itself',
      mos6502,
      'jsr sub\n here: jmp here\n sub: jsr rest\n rest: rts',
      'trap',
      27,
      END + 3,
    ],
  ])('stops exactly at %s', async (_, variant, ending, reason, cycles, pc) => {
    expect(await run(flat, DELAY + ending, { variant })).toMatchObject({
      reason,
      cycles: DELAY_CYCLES + cycles,
      registers: { pc },
    });
  });

  it('stops at JAM', async () => {
    const { reason, cycles, machine } = await run(flat, `${DELAY}.byte $02`, { variant: mos6502 });
    expect([reason, machine.cpu.status]).toEqual(['halt', 'jammed']);
    expect(cycles - DELAY_CYCLES).toBeLessThan(8);
  });

  it('stops before the instruction at `until`, which has no effect', async () => {
    const result = await run(flat, `${DELAY} inc $10\n stp`, { until: END });
    expect(result).toMatchObject({ reason: 'until', cycles: DELAY_CYCLES, registers: { pc: END } });
    expect([result.machine.peek(0x10), result.machine.cpu.pc]).toEqual([0, END]);
    expect(await run(flat, 'stp', { until: 0x200 })).toMatchObject({ reason: 'until', cycles: 0 });
  });

  it('tells banks apart', async () => {
    const source = 'jml $010200\n.org $010200\n jml $020200\n.org $020200\n stp';
    expect(await run(flat, source, { until: 0x020200 })).toMatchObject({ reason: 'until', cycles: 8 });
  });

  it.each([
    [0, 0],
    [5, 5],
    [1_000_001, 1_000_002],
  ])('ends the instruction in which a limit of %i falls', async (maxCycles, cycles) => {
    expect(await run(flat, 'loop: nop\n bra loop', { maxCycles })).toMatchObject({ reason: 'limit', cycles });
  });

  it("reports sim65's exit with the registers that the program left", async () => {
    const result = await run(sim65, 'lda #3\n jmp $FFF9', { variant: mos6502 });
    expect(result).toMatchObject({ reason: 'exit', exitCode: 3, registers: { a: 3, s: 0xfd, pc: 0xfff9 } });
  });

  it('can be aborted in an endless loop', async () => {
    const signal = AbortSignal.timeout(1);
    expect((await run(flat, 'loop: nop\n bra loop', { signal, maxCycles: Infinity })).reason).toBe('abort');
  });
});
