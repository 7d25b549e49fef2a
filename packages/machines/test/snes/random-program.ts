// Programs that start random DMA, HDMA and interrupts, and log the beam and the registers in save RAM. Time runs on
// from scene to scene, so an error of two clocks anywhere shows in most of what follows.
import { assemble } from '@cpu65/tools';
import { wdc65816 } from '@cpu65/w65816/definition';
import { SourceWriter } from './source-writer.js';

/** The log's length is at offset 0 of save RAM, and is written last. */
export const LOG_START = 2;
const SCENES = 60;

const PROLOGUE = `
        .org $8000
start:  clc
        xce
        rep #$10
        .i16
        ldx #$1FF
        txs
        ldx #$0FFF
clear:  stz $00,x
        dex
        bpl clear
        stz $2181
        lda #$08
        sta $2182
        stz $2183
        lda #$70
        sta $02
        ldy #${LOG_START}
        bra main

log:    sta [$00],y
        iny
        rts
beam:   lda $2137
latched:
        lda $213C
        jsr log
        lda $213C
        jsr log
        lda $213D
        jsr log
        lda $213D
        jsr log
        lda $213F
        bra log

; An interrupt logs where it came, in the frame and in the program, and turns itself off.
handler:
        pha
        lda $2137
        lda $4211
        stz $4200
        sta $20
        lda 3,s
        sta $21
        pla
        rti

main:   jsr beam`;

class SceneWriter extends SourceWriter {
  readonly tables: string[] = [];
  readonly isPal: boolean;
  private hdmaChannels: number[] = [];

  /** @param isForOldBsnes - Keeps clear of the behaviours that bsnes has changed since version 94. */
  constructor(
    seed: number,
    private readonly isForOldBsnes: boolean,
  ) {
    super(seed);
    this.isPal = seed % 4 === 0;
  }

  scene(): void {
    const scenes = [
      this.dma,
      this.dma,
      this.hdma,
      this.irq,
      this.irq,
      this.flags,
      this.arithmetic,
      this.mode,
    ];
    if (!this.isForOldBsnes) scenes.push(this.midFrameHdma, this.pads);
    this.fill(this.random(12));
    this.pick(scenes).call(this);
    this.emit('jsr beam');
  }

  private dma(): void {
    const all = this.someChannels(3);
    const overlaps = this.isForOldBsnes && this.hdmaChannels.length > 0;
    const channels = overlaps
      ? all.filter((channel) => !this.hdmaChannels.includes(channel)).slice(0, 1)
      : all;
    for (const channel of channels) {
      const base = 0x4300 + channel * 16;
      const fromPort = this.random(4) === 0;
      this.store(base, (fromPort ? 0x80 : 0) | this.random(0x20));
      this.store(base + 1, this.pick(fromPort ? [0xc0, 0xfc] : [0xc0, 0x26]));
      this.storeWord(base + 2, fromPort ? 0x0600 : this.pick([0x0400, 0x8200, 0x4310, 0x5000]));
      this.store(base + 4, this.pick([0x00, 0x80]));
      // Old bsnes sees HDMA a byte later, which matters only at either end of a transfer: so span it.
      this.storeWord(base + 5, overlaps ? 125 + this.random(50) : 1 + this.random(this.pick([4, 40, 400])));
    }
    const withIrq = !overlaps && this.random(3) === 0;
    if (withIrq) this.startIrq(0x10);
    if (overlaps) this.waitForLine();
    this.fill(this.random(4));
    this.store(0x420b, maskOf(channels));
    this.fill(3);
    if (withIrq) this.endInterrupt();
    for (const channel of channels) this.logRegisters(channel, [2, 3, 5, 6]);
  }

  private hdma(): void {
    this.wait(0x80, true);
    this.store(0x420c, 0);
    for (const channel of this.hdmaChannels) this.logRegisters(channel, [8, 9, 10]);
    this.logPorts(0x0800 + this.random(0x40), 0x0600);
    this.storeWord(0x2181, 0x0800);
    this.hdmaChannels = this.random(4) === 0 ? [] : this.someChannels(4);
    for (const channel of this.hdmaChannels) this.setUpHdma(channel);
    this.wait(0x80, true);
    this.store(0x420c, maskOf(this.hdmaChannels));
    this.wait(0x80, false);
    this.delay(1 + this.random(600));
    for (const channel of this.hdmaChannels) this.logRegisters(channel, [5, 6, 8, 10]);
  }

  private midFrameHdma(): void {
    const [channel] = this.someChannels(1) as [number];
    this.store(0x420c, 0);
    this.storeWord(0x4308 + channel * 16, this.setUpHdma(channel));
    this.store(0x430a + channel * 16, 1 + this.random(2));
    this.hdmaChannels = [...new Set([...this.hdmaChannels, channel])];
    this.store(0x420c, maskOf(this.hdmaChannels));
    this.delay(1 + this.random(200));
    this.logRegisters(channel, [5, 6, 8, 10]);
  }

  /** Returns the table's label. Its bytes are all small, so that it is harmless however it is read. */
  private setUpHdma(channel: number): string {
    const base = 0x4300 + channel * 16;
    const [mode, indirect, table] = [this.random(8), this.random(2), this.label()];
    const unit = [1, 2, 2, 4, 4, 4, 2, 4][mode]!;
    const entries = Array.from({ length: 1 + this.random(5) }, () => {
      const repeats = this.random(2);
      const lines = 1 + this.random(repeats ? 4 : 40);
      const data = Array.from({ length: unit * (repeats ? lines : 1) }, () => this.random(0x80));
      return [lines | (repeats << 7), ...(indirect ? [this.random(0x100), 0x80] : data)];
    });
    this.tables.push(`${table}: .byte ${[...entries.flat(), 0, 1, 2].join(', ')}`);
    this.store(base, mode | (indirect << 6));
    this.store(base + 1, mode % 4 === 2 || mode === 0 ? 0x80 : 0xc0);
    this.storeWord(base + 2, table);
    this.store(base + 4, 0);
    this.store(base + 7, 0);
    return table;
  }

  private irq(): void {
    const enables = this.pick([0x10, 0x10, 0x10, 0x20, 0x30, 0x80]);
    if (enables === 0x80) this.store(0x4200, enables);
    else this.startIrq(enables);
    if (this.random(3) === 0) {
      // An IRQ that is masked ends WAI too. One that has been taken is off, and would never end it.
      if (enables === 0x80) this.emit('stz $4200', 'lda $4210');
      this.emit('sei');
      this.store(0x4200, enables === 0x80 ? 0x10 : enables);
      if (enables === 0x80) this.storeWord(0x4207, this.random(339));
      this.emit('wai', 'lda $2137', ...(this.random(2) ? ['cli', 'nop'] : []));
    } else {
      const again = this.label();
      this.emit(`ldx #${enables === 0x10 ? 20 : 4000}`, `${again}:`);
      this.fill(2 + this.random(4));
      this.emit('lda $21', `bne ${again}_out`, 'dex', `bne ${again}`, `${again}_out:`);
    }
    this.endInterrupt();
  }

  private startIrq(enables: number): void {
    // Old bsnes drops an H IRQ on line 0 unless VTIME is 0, and then fires on the frame's last dot.
    const lastDot = this.isForOldBsnes ? 338 : 339;
    const isLimited = enables !== 0x10 || !this.isForOldBsnes;
    this.storeWord(
      0x4207,
      this.pick([this.random(lastDot), this.random(lastDot), 128 + this.random(8), 0, 338]),
    );
    this.storeWord(0x4209, isLimited ? this.pick([this.random(262), 0, 225]) : 0);
    this.store(0x4200, enables);
    this.emit('cli');
  }

  private endInterrupt(): void {
    this.emit('sei', 'stz $4200', 'jsr latched');
    this.logPorts(0x20, 0x21);
    this.emit('stz $21');
    if (this.isForOldBsnes) this.storeWord(0x4209, 0);
  }

  /** Polls a flag, and so reads it at every distance from its rise. */
  private flags(): void {
    const [port, again] = [this.pick([0x4210, 0x4211, 0x4211, 0x4211]), this.label()];
    if (port === 0x4211) {
      this.storeWord(0x4207, this.random(339));
      this.store(0x4200, 0x10);
    }
    this.emit(`${again}: lda ${port}`, `bpl ${again}`, `lda ${port}`, 'jsr log', 'stz $4200');
  }

  private arithmetic(): void {
    // In old bsnes the unit stands still during refresh.
    if (this.isForOldBsnes) {
      this.waitForLine();
      this.delay(20);
    }
    const divides = this.random(2);
    this.storeWord(divides ? 0x4204 : 0x4202, this.random(0x10000));
    if (divides) this.store(0x4206, this.random(0x100));
    this.fill(this.random(4));
    this.logPorts(0x4214 + this.random(4), 0x4214, 0x4216);
  }

  private mode(): void {
    const next = this.label();
    this.store(0x420d, this.random(2));
    this.emit(`jml ${next} + ${this.pick([0, 0x800000])}`, `${next}:`);
    if (this.random(4) !== 0) return;
    // Old bsnes takes up interlace only before an even field, and lacks PAL's long line.
    if (this.isForOldBsnes) for (const isOdd of [false, true]) this.wait(0x80, isOdd, 0x213f);
    this.store(0x2133, this.pick(this.isForOldBsnes && this.isPal ? [0, 4] : [0, 1, 4, 5]));
  }

  private pads(): void {
    this.wait(0x80, false);
    this.store(0x4200, 1);
    this.wait(0x80, true);
    this.fill(this.random(12));
    this.logPorts(0x4212, 0x4016);
    this.wait(0x01, false);
    this.logPorts(0x4218, 0x4219, 0x4017);
    this.store(0x4200, 0);
  }
}

function maskOf(channels: number[]): number {
  return channels.reduce((mask, channel) => mask | (1 << channel), 0);
}

/** A LoROM cartridge with 8 KiB of save RAM. Every fourth is PAL. */
export function randomCartridge(seed: number, isForOldBsnes: boolean): Uint8Array {
  const writer = new SceneWriter(seed, isForOldBsnes);
  for (let scene = 0; scene < SCENES; scene++) writer.scene();
  const source = `${PROLOGUE}
${writer.lines.join('\n')}
        stz $420C
        rep #$20
        tya
        sta f:$700000
        stp
${writer.tables.join('\n')}
        .org $FFC0
        .byte "RANDOM TIMING        ", $30, $02, $05, $03, ${writer.isPal ? 2 : 0}, 0, 0
        .word $FFFF, 0
        .org $FFEA
        .word handler, 0, handler
        .org $FFFC
        .word start`;
  const rom = new Uint8Array(0x8000);
  for (const { address, bytes } of assemble(source, wdc65816).segments) rom.set(bytes, address - 0x8000);
  return rom;
}
