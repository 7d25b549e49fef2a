import { Signal } from '@cpu65/core';
import { iigs } from '@cpu65/machines';
import { describe, expect, it } from 'vitest';
import { onBus, run } from './support.js';

/** A ROM full of $EE, whose reset vector is $FA62. */
function withRom() {
  const firmware = new Uint8Array(0x20000).fill(0xee);
  firmware.set([0x62, 0xfa], 0x1fffc);
  return onBus(iigs, { firmware, program: { format: 'raw', segments: [] } });
}

describe('memory', () => {
  it('starts from its ROM, which cannot be written', () => {
    const { machine, read, write } = withRom();
    write(0xfe0000, 1);
    expect([machine.cpu.pc, read(0xfe0000), read(0xd000), read(0xc600)]).toEqual([0xfa62, 0xee, 0xee, 0xee]);
    expect(() => onBus(iigs, { firmware: new Uint8Array(5) })).toThrow('128 or 256 KiB');
  });

  it.each([
    [
      0x00,
      [0x400, 0x800, 0x2000, 0x5fff, 0x10400, 0x12000, 0x19fff],
      [0x3ff, 0xc00, 0x6000, 0x1a000, 0x20400],
    ],
    [0x01, [0x800], [0x400, 0x107ff]],
    [0x02, [0x4000, 0x12000], [0x2000]],
    [0x0c, [0x12000], [0x4000, 0x14000, 0x16000]],
    [0x18, [0x2000], [0x12000]],
    [0x20, [0x400], [0x800]],
  ])('shadows by $C035 = %i', (shadow, copied, kept) => {
    const { read, write } = withRom();
    write(0xc035, shadow);
    const addresses = [...copied, ...kept];
    for (const address of addresses) write(address, 0x55);
    expect(addresses.map(read)).toEqual(addresses.map(() => 0x55));
    expect(addresses.filter((address) => address < 0x20000 && read(0xe00000 + address))).toEqual(copied);
  });

  it('switches the language card', () => {
    const { read, write } = withRom();
    read(0xc080);
    read(0xc083);
    write(0xd000, 1);
    expect(read(0xd000)).toBe(0);
    read(0xc083);
    write(0xd000, 2);
    write(0xe000, 3);
    read(0xc08b);
    write(0xd000, 4);
    expect([read(0xd000), read(0xe000), read(0xc011), read(0xc012)]).toEqual([4, 3, 0, 0x80]);
    read(0xc081);
    expect(read(0xd000)).toBe(0xee);
    write(0xc035, 0x40);
    expect([read(0xc000), read(0xd000), read(0xe0c035)]).toEqual([4, 2, 0x40]);
  });

  it('does not arm the language card by a write, or by a peek', () => {
    const { machine, read, write } = withRom();
    read(0xc080);
    read(0xc083);
    write(0xc083, 0);
    machine.peek(0xc083);
    read(0xc083);
    write(0xd000, 1);
    expect(read(0xd000)).toBe(0);
  });

  it('switches the auxiliary bank', () => {
    const { read, write } = withRom();
    write(0xc005, 0);
    write(0x1000, 1);
    write(0x0010, 2);
    expect([read(0x1000), read(0x11000), read(0x10010)]).toEqual([0, 1, 0]);
    write(0xc068, 0xac);
    expect([read(0x1000), read(0x0010), read(0xc013), read(0xc014)]).toEqual([1, 0, 0x80, 0]);
    write(0xc001, 0);
    read(0xc055);
    write(0x0400, 3);
    write(0x2000, 4);
    expect([read(0xe10400), read(0xe02000), read(0xc068)]).toEqual([3, 0, 0xec]);
    write(0xc002, 0);
    expect(read(0xe02000)).toBe(4);
  });

  it('pulls vectors from ROM unless bit 6 of $C035 is set', () => {
    const { bus, read, write } = withRom();
    const vector = () => bus.read(0xffee, Signal.Data | Signal.Vector);
    read(0xc083);
    write(0xffee, 0x12);
    expect([read(0xffee), vector()]).toEqual([0x12, 0xee]);
    write(0xc035, 0x40);
    expect(vector()).toBe(0x12);
  });

  it('lets a spare cycle trip a soft switch', async () => {
    const { machine } = await run(iigs, '.org $2000\nldx #1\nsta $C054,x\nstp');
    expect(machine.peek(0xc01c)).toBe(0x80);
    // The index carries into $C1, and the internal cycle before it shows $C055.
    const crossing = await run(iigs, '.org $2000\nldx #$FF\nlda $C056,x\nstp');
    expect(crossing.machine.peek(0xc01c)).toBe(0x80);
  });
});

describe('time', () => {
  it('takes 5 ticks for a fast cycle, and waits for the slow clock before a slow one', () => {
    const { machine, read, write } = withRom();
    const time = (access: () => void) => {
      const before = machine.ticks;
      access();
      return machine.ticks - before;
    };
    read(0xe00000);
    expect(time(() => read(0xc000))).toBe(14);
    expect(time(() => read(0x0400))).toBe(5);
    expect(time(() => write(0x0400, 0))).toBe(9 + 14);
    expect(time(() => write(0x1000, 0))).toBe(5);
    write(0xc036, 0);
    const line = Array.from({ length: 65 }, () => time(() => read(0x1000)));
    expect(line.toSorted()).toEqual([...new Array(64).fill(14), 16]);
  });

  it('interrupts at the vertical blank', async () => {
    const source = `.org $2000\n lda #8\n sta $C041\n cli\n here: bra here
      handler: lda $C046\n sta $C047\n stp\n .org $FFFE\n .word handler`;
    const { reason, registers, machine } = await run(iigs, source);
    expect([reason, registers.a, machine.beam.line, machine.peek(0xc046)]).toEqual(['halt', 8, 192, 0]);
  });
});

describe('the host', () => {
  it('serves WDM', async () => {
    const source = 'next: wdm #$E2\n bcs end\n inc a\n wdm #$E1\n wdm #0\n bra next\n end: lda #7\n wdm #$E0';
    expect(await run(iigs, source, { input: 'HAL' })).toMatchObject({
      reason: 'exit',
      output: 'IBM',
      exitCode: 7,
    });
  });

  it('reads the text page in 40 and 80 columns', () => {
    const { machine, write } = withRom();
    expect(machine.screenText()).toBe('');
    write(0x0400, 0xc8, 0xe9);
    write(0x0480, 0x01, 0x42, 0x9b);
    write(0x07f7, 0xda);
    expect(machine.screenText()).toBe(`Hi\nAB[${'\n'.repeat(22)}${' '.repeat(39)}Z\n`);
    write(0xc00d, 0);
    write(0x010400, 0xb1, 0xb2);
    expect(machine.screenText()).toMatch(/^1H2i\n/);
  });
});
