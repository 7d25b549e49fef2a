import { sim65 } from '@cpu65/machines';
import { mos6502 as variant } from '@cpu65/nmos6502/definition';
import { assemble } from '@cpu65/tools';
import { expect, it } from 'vitest';
import { run, word } from './support.js';

/** cc65's start-up code, which sets the C stack's pointer at $00. */
const withStack = (top: number, source: string) => ({
  ...assemble(`lda #<${top}\n ldx #>${top}\n sta $00\n stx $01\n ${source}\n jmp $FFF9`, variant),
  header: { stackPointer: 0 },
});

it.each([
  ['maps no error to 0', 'lda #0\n tax\n jsr $FFF3', 0],
  ['maps any other to -1', 'lda #0\n ldx #1\n jsr $FFF3', 0xff],
  ['removes no file', 'jsr $FFF2', 0xff],
])('%s', async (_, source, exitCode) => {
  expect((await run(sim65, `${source}\n jmp $FFF9`, { variant })).exitCode).toBe(exitCode);
});

it("fails to seek, as a long, and pops the call's arguments", async () => {
  const { machine, registers } = await run(sim65, withStack(0x8000, 'jsr $FFF1'), { variant });
  expect([word(machine, 0), word(machine, 2), registers.a, registers.x]).toEqual([
    0x8006, 0xffff, 0xff, 0xff,
  ]);
});

// As current sim65 counts: the call takes no time, and the latching instruction has begun but has no cycles yet.
it.each([
  ['cycles', 0, 24],
  ['instructions', 1, 9],
  ['interrupts', 2, 0],
])('counts %s', async (_, counter, count) => {
  const source = `nop\n jsr $FFF3\n lda #${counter}\n sta $FFC1\n sta $FFC0\n nop\n lda $FFC2`;
  expect((await run(sim65, withStack(0xffc0, source), { variant })).exitCode).toBe(count);
});

it('tells the time in seconds', async () => {
  const before = Math.floor(Date.now() / 1000);
  const { machine } = await run(sim65, 'sta $FFC0\n lda #$81\n sta $FFC1\n jmp $FFF9', { variant });
  const seconds = word(machine, 0xffc6) + 0x10000 * word(machine, 0xffc8);
  expect([seconds >= before, seconds <= Date.now() / 1000]).toEqual([true, true]);
});

it("has RAM in the counters' place for an older program, whose C stack is there", async () => {
  const source = 'lda #7\n sta $FFC2\n sta $FFC0\n lda $FFC2';
  expect((await run(sim65, withStack(0xfff0, source), { variant })).exitCode).toBe(7);
});
