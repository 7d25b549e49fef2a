import { flat, iigs, nes, sim65, snes } from '@cpu65/machines';
import { mos6502, ricoh2A03 } from '@cpu65/nmos6502/definition';
import { assemble } from '@cpu65/tools';
import { wdc65816 } from '@cpu65/w65816/definition';
import { describe, expect, it } from 'vitest';

describe('loading', () => {
  const pcOf = (addresses: number[], more = {}, pc?: number) => {
    const segments = addresses.map((address) => ({ address, bytes: Uint8Array.of(0x34, 0x12) }));
    return flat.create({ variant: mos6502, program: { format: 'raw', segments, ...more }, pc }).cpu.pc;
  };

  it('starts at the address asked for, the entry, the reset vector or the first byte', () => {
    expect(pcOf([0x300, 0xfffc], { entry: 0x400 }, 0x500)).toBe(0x500);
    expect(pcOf([0x300, 0xfffc], { entry: 0x400 })).toBe(0x400);
    expect(pcOf([0x300, 0xfffc])).toBe(0x1234);
    expect(pcOf([0x300])).toBe(0x300);
  });

  it('refuses what does not fit the machine', () => {
    const program = assemble('.org $5000\nnop', wdc65816);
    const cartridge = { format: 'sfc', machine: 'snes', segments: [], rom: new Uint8Array(0x8000) };
    expect(() => pcOf([0xffff])).toThrow('$10000 is beyond the 16-bit bus of the 6502');
    expect(() => pcOf([])).toThrow('no bytes');
    expect(() => snes.create({ variant: wdc65816, program })).toThrow(
      '$5000, where this machine has no memory',
    );
    expect(() => snes.create({ variant: mos6502, program })).toThrow('needs a CPU with 24 address bits');
    expect(() => flat.create({ variant: wdc65816, program: cartridge })).toThrow(
      'no slot for a snes cartridge',
    );
  });

  it('loads an image of a whole bank around I/O, if it has only padding there', () => {
    const bytes = new Uint8Array(0x10000);
    bytes.set([0x00, 0x20], 0xfffc);
    const create = () =>
      iigs.create({ variant: wdc65816, program: { format: 'raw', segments: [{ address: 0, bytes }] } });
    expect(create().cpu.pc).toBe(0x2000);
    bytes[0xc030] = 0xea;
    expect(create).toThrow('$C030, where this machine has no memory');
  });

  it('starts a SNES as bsnes-plus logs do', () => {
    const program = assemble('.org $8000\nsei', wdc65816);
    expect(snes.create({ variant: wdc65816, program }).cpu).toMatchObject({ s: 0x1ff, p: 0x34, e: 1 });
  });

  it('mirrors a 16 KiB NES program, and starts as nestest logs do', () => {
    const rom = new Uint8Array(0x4000);
    rom.set([0x04, 0xc0], 0x3ffc);
    const machine = nes.create({
      variant: ricoh2A03,
      program: { format: 'ines', machine: 'nes', segments: [], rom },
    });
    machine.poke(0x1801, 9);
    expect(machine.cpu).toMatchObject({ pc: 0xc004, s: 0xfd, p: 0x24, cycles: 7 });
    expect([machine.peek(0xbffd), machine.peek(1)]).toEqual([0xc0, 9]);
  });
});

describe('checkpoints', () => {
  const busy = 'inc $10\n ldx $10\n inc $0400,x\n';
  const snesPorts = 'stx $2118\n stx $2180\n stx $4203\n lda $4216\n lda $2137\n lda $213C\n stx $420D\n';
  const iigsSwitches = 'lda $C080,x\n inc $D000\n lda $D000\n stx $C036\n lda $C02F\n';
  const far = 'lda $7F0000,x\n inc a\n sta $7F0000,x\n';

  it.each([
    ['flat', flat, wdc65816, far],
    ['sim65', sim65, mos6502, ''],
    ['nes', nes, ricoh2A03, 'inc $6000,x\n'],
    ['snes', snes, wdc65816, far + snesPorts],
    ['iigs', iigs, wdc65816, far + iigsSwitches],
  ])('bring %s back, in any order and more than once', (_, type, variant, more) => {
    let values: number[] = [];
    const machine = type.create({
      variant,
      program: assemble(`.org $8000\nloop: ${busy}${more} jmp loop`, variant),
      tap: (bus) => ({
        read: (address, signals) => values[values.push(bus.read(address, signals)) - 1]!,
        write: (...args) => bus.write(...args),
      }),
    });
    const future = () => {
      values = [];
      for (let cycle = 0; cycle < 10_001; cycle++) machine.cpu.tick();
      return [values.join(), machine.cpu.getRegisters(), machine.beam?.clock, machine.screenText?.()];
    };
    const history = [0, 1, 2].map(() => ({ restore: machine.checkpoint(), future: future() }));
    expect(history[0]!.future).not.toEqual(history[1]!.future);
    for (const index of [1, 0, 2, 2, 0]) {
      history[index]!.restore();
      expect(future()).toEqual(history[index]!.future);
    }
  });

  it.each([
    ['nes', nes, ricoh2A03, 0x8000],
    ['snes', snes, wdc65816, 0x8000],
    ['iigs', iigs, wdc65816, 0xf000],
  ])('cover a patch of ROM on %s', (_, type, variant, at) => {
    const machine = type.create({ variant, program: assemble('.byte 1', variant, { at }) });
    const before = machine.checkpoint();
    machine.poke(at, 2);
    const after = machine.checkpoint();
    expect([before, after, before].map((restore) => (restore(), machine.peek(at)))).toEqual([1, 2, 1]);
  });
});
