import { Signal } from '@cpu65/core';
import { nes } from '@cpu65/machines';
import { ricoh2A03 as variant } from '@cpu65/nmos6502/definition';
import { describe, expect, it } from 'vitest';
import { onBus, run } from './support.js';

const SIGN = 'lda #$DE\n sta $6001\n lda #$B0\n sta $6002\n lda #$61\n sta $6003\n';
const SAY_NO = "lda #'N'\n sta $6004\n lda #'o'\n sta $6005\n";
const HANG = 'here: jmp here\n';

/** A cartridge in which each 16 KiB bank is filled with its number. */
function board(mapper: number, banks: number) {
  const rom = Uint8Array.from({ length: banks * 0x4000 }, (_, offset) => offset >> 14);
  const program = { format: 'ines', machine: 'nes', segments: [], rom, header: { mapper } };
  const { machine, read, write } = onBus(nes, { variant, program });
  const shiftIn = (address: number, value: number) => {
    for (let bit = 0; bit < 5; bit++) {
      read(0);
      write(address, (value >> bit) & 1);
    }
  };
  return { machine, write, shiftIn, shown: () => [read(0x8000), read(0xc000)] };
}

describe('mappers', () => {
  it.each([
    [0x0c, [5, 7]],
    [0x08, [0, 5]],
    [0x00, [4, 5]],
  ])('MMC1 with control %i', (control, banks) => {
    const { shiftIn, shown, write } = board(1, 8);
    expect(shown()).toEqual([0, 7]);
    shiftIn(0x8000, control);
    shiftIn(0xe000, 5);
    expect(shown()).toEqual(banks);
    write(0x8000, 0x80);
    expect(shown()).toEqual([5, 7]);
  });

  it('MMC1 misses a write that follows another at once', () => {
    const { shown, write } = board(1, 8);
    for (const bit of [1, 0, 0, 0, 0]) {
      shown();
      write(0xe000, bit, 1);
    }
    expect(shown()).toEqual([1, 7]);
  });

  it('MMC1 reaches the second 256 KiB, and a checkpoint brings the banks back', () => {
    const { machine, shiftIn, shown } = board(1, 32);
    const restore = machine.checkpoint();
    shiftIn(0xa000, 0x10);
    expect(shown()).toEqual([16, 31]);
    restore();
    expect(shown()).toEqual([0, 15]);
  });

  it('UxROM', () => {
    const { shown, write } = board(2, 4);
    write(0xc000, 6);
    expect(shown()).toEqual([2, 3]);
  });
});

describe('a test ROM', () => {
  it('prints its text and exits with its status', async () => {
    const result = await run(nes, `${SIGN}${SAY_NO} lda #3\n sta $6000\n${HANG}`, { variant });
    expect([result.output, result.exitCode, result.machine.screenText!()]).toEqual(['No\n', 3, '']);
  });

  it('is not one without the signature', async () => {
    const { reason, machine } = await run(nes, `${SAY_NO} lda #3\n sta $6000\n${HANG}`, { variant });
    expect([reason, machine.mustExit]).toEqual(['trap', false]);
  });

  it('has not passed if it hangs', async () => {
    const { exitCode, machine } = await run(nes, `${SIGN}${SAY_NO}${HANG}`, { variant });
    expect([exitCode, machine.mustExit, machine.screenText!()]).toEqual([undefined, true, 'No\n']);
  });

  it('gets the reset that it asks for, 100 ms later or more', async () => {
    const source = `.org $8000\n start: lda $6000\n bne again\n ${SIGN} lda #$81\n sta $6000\n${HANG}
      again: lda #0\n sta $6000\n .org $FFFC\n .word start`;
    const { exitCode, cycles, registers } = await run(nes, source, { variant });
    expect([exitCode, cycles > 178_977, registers.s]).toEqual([0, true, 0xfa]);
  });

  it('may answer on the screen', async () => {
    const source = `lda #$20\n sta $2006\n sta $2006\n lda #'O'\n sta $2007\n lda #'K'\n sta $2007\n${HANG}`;
    expect((await run(nes, source, { variant })).machine.screenText!()).toBe('OK\n');
  });
});

describe('timing', () => {
  /** The cycles, up to `count` of them, in which polling the address finds the bit set. */
  function cyclesWithBit(address: number, bit: number, count: number) {
    const { machine, bus } = onBus(nes, { variant });
    const found: number[] = [];
    while (found.length < count)
      if (bus.read(address, Signal.Data) & bit) found.push(machine.timedBus!.clock);
    return found;
  }

  it('sets the vertical blank flag once a frame, unless it is read on the dot before', () => {
    // The flag's dots are 82,182 and each 89,342 after, at three to a cycle. The third frame loses its flag.
    expect(cyclesWithBit(0x3ffa, 0x80, 3)).toEqual([27394, 57175, 116736]);
  });

  it("sets the frame counter's flag for three cycles in each 29,830", () => {
    expect(cyclesWithBit(0x4015, 0x40, 4)).toEqual([29831, 29832, 29833, 59661]);
  });

  it.each([
    ['NMI', 'lda #$80\n sta $2000', '$FFFA', 27_400],
    ['IRQ', 'cli', '$FFFE', 29_840],
  ])('waits in a loop for %s', async (_, enable, vector, about) => {
    const source = `${enable}\n${HANG} handler: .byte $02\n .org ${vector}\n .word handler`;
    const { reason, cycles } = await run(nes, source, { variant });
    expect([reason, Math.abs(cycles - about) < 10]).toEqual(['halt', true]);
  });

  it('counts a length down to silence', async () => {
    const source = `lda #1\n sta $4015\n lda #$18\n sta $4003\n wait: lda $4015\n lsr\n bcs wait\n${HANG}`;
    expect(Math.round((await run(nes, source, { variant })).cycles / 14915)).toBe(2);
  });

  it.each([
    ['', 513],
    ['bit $00\n', 514],
  ])('holds the CPU for a sprite DMA after %j', async (delay, stolen) => {
    const cyclesWith = async (port: string) =>
      (await run(nes, `${delay} lda #2\n sta ${port}\n lda $2004\n${HANG}`, { variant })).cycles;
    expect((await cyclesWith('$4014')) - (await cyclesWith('$4013'))).toBe(stolen);
  });
});
