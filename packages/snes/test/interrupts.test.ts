import { describe, expect, it } from 'vitest';
import { CLI, FOR_EVER, HANDLER, INC_A, NOP, powerOn, romOf, STP, store } from './support.js';

describe('the flags', () => {
  // A read that begins at `clock` is sampled 2 later.
  it.each([
    [410, [0, 1, 0]],
    [412, [1, 1, 0]],
    [414, [1, 1, 0]],
    [416, [1, 0, 0]],
  ])('holds $4211 for 4 clocks from its rise: a read at %i', (clock, expected) => {
    const { write, seek, read, idle } = powerOn();
    write(0x4207, 100, 0, 3, 0);
    write(0x4200, 0x30);
    seek(3, clock);
    expect(expected.map(() => [read(0x4211) >> 7, idle()][0])).toEqual(expected);
  });

  it.each([
    [224, 1362, [0, 1, 0]],
    [225, 0, [1, 1, 0]],
    [225, 2, [1, 1, 0]],
    [225, 4, [1, 0, 0]],
  ])('holds $4210 likewise: a read at %i, %i', (line, clock, expected) => {
    const { seek, read } = powerOn();
    seek(line, clock);
    expect(expected.map(() => read(0x4210) >> 7)).toEqual(expected);
  });

  it('drops the NMI flag when the frame ends', () => {
    const { chip, seek } = powerOn();
    const flags = [261, 0].map((line) => (seek(line, 100), chip.bus.peek(0x4210) >> 7));
    expect(flags).toEqual([1, 0]);
  });

  it.each([
    [339, 100, 1],
    [340, 100, 0],
    [338, 261, 1],
    [339, 261, 0],
    [0, 262, 0],
  ])('has an IRQ for dot %i of line %i: %i', (dot, line, expected) => {
    const { chip, write, read } = powerOn();
    write(0x4207, dot & 0xff, dot >> 8, line & 0xff, line >> 8);
    write(0x4200, 0x30);
    chip.runFrame();
    chip.runFrame();
    expect(read(0x4211) >> 7).toBe(expected);
  });

  it('makes one edge of a V IRQ in its line, and another if it is turned off and on', () => {
    const { write, seek, read, idle } = powerOn();
    write(0x4209, 5, 0);
    seek(5, 100);
    const flags = [0x20, 0x20, 0x00, 0x20].map(
      (enables) => (write(0x4200, enables), idle(3), read(0x4211) >> 7),
    );
    expect(flags).toEqual([1, 0, 0, 1]);
  });
});

describe('the CPU', () => {
  /** The registers on coming to the handler, with `code` started in the blank. */
  function interrupted(code: number[], prepare: (rig: ReturnType<typeof powerOn>) => void = () => {}) {
    const rig = powerOn({ rom: romOf([...code, ...FOR_EVER], [STP]) });
    rig.seek(230, 0);
    prepare(rig);
    rig.chip.cpu.run(10_000);
    expect(rig.chip.cpu.pc).toBe(HANDLER + 1);
    return rig.chip.cpu;
  }

  it('runs one more instruction after turning NMI on, even with a write of 16 bits', () => {
    const wide = [0x18, 0xfb, 0xc2, 0x20, 0xa9, 0x80, 0xff, 0x8d, 0x00, 0x42, INC_A, INC_A];
    const withNativeVector = ({ chip }: ReturnType<typeof powerOn>) => chip.bus.poke(0xffeb, HANDLER >> 8);
    expect(interrupted([...store(0x4200, 0x80), INC_A, INC_A]).a).toBe(0x81);
    expect(interrupted(wide, withNativeVector).a).toBe(0xff81);
  });

  it.each([
    ['INC', [INC_A, INC_A, INC_A], 3],
    ['NOP, INC', [NOP, INC_A, INC_A], 2],
    ['an instruction of three cycles', [0xe2, 0x00, INC_A], 1],
  ])('takes an IRQ that came in a DMA after %s', (_, after, a) => {
    const dma = [...store(0x4300, 0x08, 0xff, 0, 0x80, 0, 0, 4), CLI, ...store(0x420b, 1)];
    const cpu = interrupted([...dma, ...after], ({ write }) => {
      write(0x4209, 233, 0);
      write(0x4200, 0x20);
    });
    expect(cpu.a).toBe(a);
  });

  it("shares IRQ with a cartridge's chip", () => {
    const cpu = interrupted([CLI, ...store(0x6000, 1), 0xad, 0x11, 0x42], ({ chip }) => {
      const timer = chip.bus.timer(() => chip.cpu.setIrq(true, 1));
      chip.bus.mapDevice(0x6000, 0x6000, { write: () => timer.at(chip.bus.clock + 10) });
    });
    expect(cpu.status).toBe('stopped');
  });
});
