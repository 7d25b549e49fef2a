import { snes } from '@cpu65/machines';
import { describe, expect, it } from 'vitest';
import { onBus, run, word } from './support.js';

const NATIVE = '.org $8000\nclc\nxce\nrep #$10\n.i16\n';
const FRAME = 1364 * 262;

/** A cartridge in which each byte is the number of its 32 KiB block. */
function cartridge(map: string, blocks: number, saveRamBytes = 0) {
  const rom = new Uint8Array(blocks << 15);
  for (let block = 0; block < blocks; block++) rom.fill(block, block << 15, (block + 1) << 15);
  return onBus(snes, {
    program: { format: 'sfc', machine: 'snes', segments: [], rom, header: { map, saveRamBytes } },
  });
}

describe('cartridges', () => {
  it.each([
    ['lorom', 32, { 0x008000: 0, 0x03ffff: 3, 0x838000: 3, 0x218000: 1, 0x450000: 5 }],
    ['hirom', 32, { 0x008000: 1, 0xc00000: 0, 0xc38000: 7, 0x430000: 6, 0x838000: 7 }],
    ['exhirom', 192, { 0x008000: 129, 0x808000: 1, 0xff8000: 127, 0x400000: 128, 0x600000: 128 }],
    ['lorom', 11, { 0x0a8000: 10, 0x0b8000: 10, 0x0c8000: 8, 0x0f8000: 10, 0x108000: 0 }],
  ])('maps %s of %i blocks', (map, blocks, expected) => {
    const { read, write } = cartridge(map, blocks);
    for (const [address, block] of Object.entries(expected)) {
      write(Number(address), 0xee);
      expect(read(Number(address)), Number(address).toString(16)).toBe(block);
    }
  });

  it.each([
    ['lorom', 0x700001, 0xf00801],
    ['hirom', 0x206001, 0xbf7801],
  ])('mirrors the save RAM of %s', (map, address, mirror) => {
    const { machine, read, write } = cartridge(map, 4, 0x800);
    write(address, 0x5a, 0x00);
    expect([read(mirror), machine.saveRam[1]]).toEqual([0x5a, 0x5a]);
  });
});

describe('the bus', () => {
  it('has work RAM in three places', () => {
    const { read, write } = onBus(snes);
    write(0x7e1234, 0x11, 0x22);
    write(0x2181, 0x34, 0x12, 0x00);
    expect([read(0x801235), read(0x2180), read(0x2180)]).toEqual([0x22, 0x11, 0x22]);
    write(0x2181, 0xff, 0xff, 0x01);
    write(0x2180, 0x33);
    write(0x2180, 0x44);
    expect([read(0x7fffff), read(0x000000)]).toEqual([0x33, 0x44]);
  });

  it.each([
    [0x000000, 8, 8],
    [0x002100, 6, 6],
    [0x804016, 12, 12],
    [0x004200, 6, 6],
    [0x806000, 8, 8],
    [0x008000, 8, 8],
    [0x7e2100, 8, 8],
    [0x808000, 8, 6],
    [0xc00000, 8, 6],
  ])('takes the right time at %i', (address, slow, fast) => {
    const { machine, read, write } = onBus(snes);
    const clocks = [0, 1].map((fastRom) => {
      write(0x420d, fastRom);
      const before = machine.masterClocks;
      read(address);
      return machine.masterClocks - before;
    });
    expect(clocks).toEqual([slow, fast]);
  });

  it('loses 40 clocks of each line to refresh', () => {
    const { machine, bus } = onBus(snes);
    const before = machine.masterClocks;
    for (let cycle = 0; cycle < 662; cycle++) bus.idle!(0, 0);
    expect(machine.masterClocks - before).toBe(3 * 1364);
  });

  it('reads the last byte on the bus from an unmapped address', async () => {
    const { registers } = await run(snes, '.org $8000\nlda $5432\nstp');
    expect(registers.a & 0xff).toBe(0x54);
  });

  it('reads even a byte that DMA put there in mid-instruction', async () => {
    // The last opcode is at the end of work RAM, and its operand comes from open bus.
    const { registers } = await run(
      snes,
      `${NATIVE}
      ldx #$2200
      stx $4300
      ldx #byte
      stx $4302
      stz $4304
      ldx #1
      stx $4305
      lda #1
      jmp $1FFC
byte: .byte $C3
      .org $1FFC
      sta $420B
      .byte $A9`,
      { until: 0x2001, pc: 0x8000 },
    );
    expect(registers.a & 0xff).toBe(0xc3);
  });

  it('multiplies and divides', () => {
    const { machine, bus, write: writeAtOnce } = onBus(snes);
    const write = (address: number, ...values: number[]) => {
      writeAtOnce(address, ...values);
      for (let cycle = 0; cycle < 16; cycle++) bus.idle!(0, 0);
    };
    write(0x4202, 200, 250);
    expect(word(machine, 0x4216)).toBe(50000);
    write(0x4204, 0x39, 0x30, 100);
    expect([word(machine, 0x4214), word(machine, 0x4216)]).toEqual([123, 45]);
    write(0x4206, 0);
    expect([word(machine, 0x4214), word(machine, 0x4216)]).toEqual([0xffff, 12345]);
    write(0x211b, 0x18);
    write(0x211b, 0xfc, 3);
    expect([word(machine, 0x2134), machine.peek(0x2136)]).toEqual([-3000 & 0xffff, 0xff]);
  });

  it("answers the sound CPU's handshake", () => {
    const { read, write } = onBus(snes);
    write(0x2140, 0, 0);
    expect([read(0x2140), read(0x2141)]).toEqual([0xaa, 0xbb]);
    for (const value of [0xcc, 0, 1]) {
      write(0x2140, value);
      expect(read(0x2140)).toBe(value);
    }
  });
});

describe('interrupts', () => {
  const vectors = '\n.org $FFEA\n.word handler, 0, handler';

  it('raises NMI on line 225 of every frame, so that a jump to itself is a wait', async () => {
    const source = `${NATIVE} lda #$80\n sta $4200\n here: bra here
      handler: inc $00\n lda $00\n cmp #3\n beq done\n rti\n done: stp ${vectors}`;
    const { reason, machine } = await run(snes, source);
    expect([reason, machine.beam.frame, machine.beam.line]).toEqual(['halt', 2, 225]);
    expect([machine.peek(0x4210) & 0x8f, machine.peek(0x4212) & 0x80]).toEqual([0x82, 0x80]);
  });

  it('raises NMI at once if it is turned on during the blank', async () => {
    const source = `${NATIVE} wait: lda $213F\n lda $2137\n lda $213D\n cmp #230\n bne wait
      lda #$80\n sta $4200\n here: bra here\n handler: stp ${vectors}`;
    const { machine } = await run(snes, source);
    expect([machine.beam.frame, machine.beam.line]).toEqual([0, 230]);
  });

  it.each([
    [0x10, 0, 200 * 4 + 14],
    [0x20, 100, 10],
    [0x30, 100, 200 * 4 + 14],
  ])('raises the timer IRQ in mode %i', (mode, line, clock) => {
    const { machine, bus, read, write } = onBus(snes);
    write(0x4207, 200, 0, 100, 0);
    write(0x4200, mode);
    while (!(machine.peek(0x4211) & 0x80) && machine.masterClocks < FRAME) bus.idle!(0, 0);
    expect(machine.beam.line).toBe(line);
    expect(machine.beam.clock - clock).toBeOneOf([0, 2, 4]);
    bus.idle!(0, 0); // past the hold
    expect([read(0x4211) & 0x80, read(0x4211) & 0x80]).toEqual([0x80, 0]);
  });

  it('counts a masked IRQ as one to come for WAI alone', async () => {
    const timer = `${NATIVE} ldx #50\n stx $4209\n lda #$20\n sta $4200\n`;
    const handler = `\nhandler: stp ${vectors}`;
    expect((await run(snes, `${timer} here: bra here ${handler}`)).reason).toBe('trap');
    expect((await run(snes, `${timer} cli\n here: bra here ${handler}`)).reason).toBe('halt');
    const woken = await run(snes, `${timer} wai\n here: bra here ${handler}`);
    expect([woken.reason, woken.machine.beam.line]).toEqual(['trap', 50]);
  });
});

describe('DMA and the video ports', () => {
  it('stalls the CPU for 8 clocks a byte, and updates its registers', () => {
    const { machine, bus, write } = onBus(snes);
    write(0x7e0100, 1, 2, 3, 4);
    write(0x2115, 0x80, 0x00, 0x10);
    write(0x4310, 0x01, 0x18, 0x00, 0x01, 0x7e, 4, 0);
    write(0x420b, 0x02);
    bus.idle!(0, 0);
    const before = machine.masterClocks;
    bus.idle!(0, 0);
    expect(machine.masterClocks - before - 6).toBeOneOf([54, 60]);
    expect([...machine.video.vram.subarray(0x2000, 0x2005)]).toEqual([1, 2, 3, 4, 0]);
    expect([word(machine, 0x4312), word(machine, 0x4315)]).toEqual([0x104, 0]);
  });

  it('copies from a port, downward', () => {
    const { machine, bus, write } = onBus(snes);
    machine.video.cgram.set([7, 8]);
    write(0x4300, 0x90, 0x3b, 0x11, 0x00, 0x7f, 2, 0);
    write(0x420b, 1);
    bus.idle!(0, 0);
    bus.idle!(0, 0);
    expect(word(machine, 0x7f0010)).toBe(0x0708);
  });

  it('steps, rotates and reads back video addresses', () => {
    const { machine, read, write } = onBus(snes);
    write(0x2115, 0x81, 0x00, 0x00, 1, 2);
    write(0x2118, 3, 4);
    write(0x2115, 0x84, 0x21, 0x01, 5, 6);
    write(0x2115, 0x80, 0x20, 0x00);
    expect([read(0x2139), read(0x213a), machine.video.vram[0x109 * 2]]).toEqual([3, 4, 5]);
  });

  it('runs a test ROM that clears memory by DMA, polls for the blank and prints', async () => {
    const { reason, machine } = await run(
      snes,
      `${NATIVE}
      lda #$FF
      sta $7F1234
      ldx #$8008      ; one fixed byte into the work RAM port, 64 KiB twice
      stx $4300
      ldx #zero
      stx $4302
      stz $4304
      ldx #0
      stx $4305
      lda #1
      sta $420B
      nop
      sta $420B
      sta $4200
      sta $212C
      lda #$FC
      sta $2107
blank: bit $4210
      bpl blank
joypad: lda $4212
      lsr a
      bcs joypad
      ldx #$7C00 + 2 * 32 + 1
      stx $2116
      ldx #0
print: lda text,x
      sta $2118
      inx
      cpx #4
      bne print
done: jmp done
text: .byte "PASS"
zero: .byte 0`,
    );
    expect([reason, machine.screenText(), machine.peek(0x7f1234)]).toEqual(['trap', ' PASS\n', 0]);
    expect(machine.beam).toMatchObject({ frame: 3, line: 225 }); // the pads were not yet being read
  });
});
