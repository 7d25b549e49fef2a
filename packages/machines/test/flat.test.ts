import { flat } from '@cpu65/machines';
import { mos6502 } from '@cpu65/nmos6502/definition';
import { assemble, readProgram } from '@cpu65/tools';
import { wdc65816 } from '@cpu65/w65816/definition';
import { describe, expect, it } from 'vitest';
import { run } from './support.js';

const port = { variant: mos6502, putc: 0xf001, getc: 0xf004 };
const ECHO = 'loop: lda $F004\n beq loop\n sta $F001\n jmp loop';
/** About 330 cycles, with a count that tells each call from the last. */
const WORK = 'work: ldx #64\n spin: dex\n bne spin\n inc $10\n rts\n';

describe('the character port', () => {
  it('gives each line end as one CR, and ends the run once the program waits for more', async () => {
    expect(await run(flat, ECHO, { ...port, input: 'a\nb\r\n\nc' })).toMatchObject({
      output: 'a\rb\r\rc',
      reason: 'exit',
      exitCode: 0,
    });
  });

  it('reads 0 when there is no key, to a program that does not wait', async () => {
    const source = 'ldx $F004\n ldy $F004\n lda $F004\n here: jmp here';
    expect(await run(flat, source, { ...port, input: '\nb' })).toMatchObject({
      reason: 'trap',
      registers: { x: 13, y: 98, a: 0 },
    });
  });

  it('loses no key to a dummy read, and prints once for a dummy write', async () => {
    const source = 'ldx #4\n sta $F000,x\n lda $F004\n sta $F001\n inc $F001\n here: jmp here';
    expect((await run(flat, source, { ...port, input: 'ax' })).output).toBe('ab');
  });

  it('keeps piped lines from a check for Ctrl-C, and lets that work finish after the last', async () => {
    const source = `
      line:  jsr key
             beq line
             sta $F001
             cmp #13
             bne line
             ldy #200
      busy:  jsr work
             jsr key
             dey
             bne busy
             lda #'!'
             sta $F001
             jmp line
      key:   lda $F004
             rts
      ${WORK}`;
    expect(await run(flat, source, { ...port, input: 'ab\ncd\n' })).toMatchObject({
      output: 'ab\r!cd\r!',
      reason: 'exit',
    });
  });

  it.each([
    [
      'counts as it waits',
      'loop: inc $10\n bne skip\n inc $11\n bne skip\n inc $12\n skip: lda $F004\n beq loop',
    ],
    ['works between its polls', `loop: jsr work\n lda $F004\n jmp loop\n ${WORK}`],
  ])('ends a program that %s', async (_, source) => {
    expect((await run(flat, source, port)).reason).toBe('exit');
  });

  it('does not wait for a host that has no key yet', () => {
    const keys: number[] = [];
    const io = {
      args: [],
      poll: () => keys.length > 0,
      read: () => Uint8Array.from(keys.splice(0)),
      write() {},
    };
    const machine = flat.create({ ...port, io, program: assemble(ECHO, mos6502) });
    machine.cpu.run(20_000);
    keys.push(65);
    machine.cpu.run(20_000);
    expect([machine.peek(0xf001), machine.exitCode]).toEqual([65, undefined]);
  });

  it('takes a BRK that would only restart the program for its end', async () => {
    const source = "start: lda #'A'\n sta $F001\n brk\n .org $FFFC\n .word start, start";
    expect(await run(flat, source, port)).toMatchObject({ reason: 'exit', output: 'A' });
  });
});

describe('an Atari file', () => {
  const xex = (...parts: string[]) =>
    readProgram(Buffer.from(`ffff${parts.join('')}`.replaceAll(' ', ''), 'hex'));
  const [INIT, RUN] = ['e202 e302 0020', 'e002 e102 0020'];
  const MAIN = '0020 0420 a510 4c0220';

  it('has each init routine called before the next segment covers it', async () => {
    const program = xex('0020 0220 e610 60', INIT, '0020 0220 0610 60', INIT, MAIN, RUN);
    expect(await run(flat, program, { variant: mos6502 })).toMatchObject({
      registers: { a: 2, pc: 0x2002, s: 0xfd },
    });
  });

  it('goes on loading after an init routine calls the missing OS', async () => {
    const { registers, machine } = await run(flat, xex('0020 0420 e610 2056e4', INIT, MAIN, RUN), {
      variant: mos6502,
    });
    expect(registers).toMatchObject({ a: 1, pc: 0x2002, s: 0xfd });
    expect(machine.notes).toEqual([expect.stringContaining('init routine at $2000')]);
  });
});

it("gives a program for llvm-mos's simulator its streams and exit code", async () => {
  const source = 'loop: lda $FFF5\n ldx $FFF6\n bne end\n sta $FFF9\n jmp loop\n end: stx $FFF8';
  const program = { ...assemble(source, mos6502), header: { platform: 'mos-sim' } };
  expect(await run(flat, program, { variant: mos6502, input: 'hi\n' })).toMatchObject({
    output: 'hi\n',
    exitCode: 1,
  });
});

it('brings back banks that were first written or poked after a checkpoint', () => {
  const machine = flat.create({
    variant: wdc65816,
    program: assemble('l: inc a\n sta $123456\n bra l', wdc65816),
  });
  const history = [0, 1, 2].map((turn) => {
    const restore = machine.checkpoint();
    machine.cpu.run(10);
    machine.poke(0xfe0000, turn + 1);
    return restore;
  });
  for (const turn of [1, 0, 2, 0]) {
    history[turn]!();
    expect([machine.peek(0x123456), machine.peek(0xfe0000)]).toEqual([turn, turn]);
    machine.cpu.run(50);
  }
});
