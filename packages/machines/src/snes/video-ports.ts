import type { Beam } from '@cpu65/tools';
import { isVisible, screenText } from '../screen-text.js';

const VRAM_STEPS = [1, 32, 128, 128];
const VRAM_MODE = 0x15;
const FIRST_TILEMAP = 0x07;
const MAIN_SCREEN = 0x2c;

/** The video chips' ports at `$2100-$213F` and the memory behind them. Nothing is drawn. */
export class VideoPorts {
  readonly registers = new Uint8Array(0x34);
  readonly vram = new Uint8Array(0x10000);
  readonly cgram = new Uint8Array(0x200);
  readonly oam = new Uint8Array(0x220);
  /** In words. */
  private vramAddress = 0;
  private vramPrefetch = 0;
  private cgramAddress = 0;
  private oamAddress = 0;
  /** The last two bytes written to `$211B`: a signed factor. */
  private factor = 0;
  private latchedDot = 0;
  private latchedLine = 0;
  private highDotNext = false;
  private highLineNext = false;

  constructor(private readonly beam: Beam) {}

  write(port: number, value: number): void {
    const { registers } = this;
    if (port < 0x2134) registers[port & 0xff] = value;
    switch (port) {
      case 0x2102:
      case 0x2103:
        this.oamAddress = ((registers[0x03]! & 1) << 9) | (registers[0x02]! << 1);
        break;
      case 0x2104:
        this.oam[this.oamIndex()] = value;
        this.oamAddress++;
        break;
      case 0x2116:
      case 0x2117:
        this.vramAddress = (registers[0x17]! << 8) | registers[0x16]!;
        this.prefetch();
        break;
      case 0x2118:
      case 0x2119:
        this.vram[this.vramIndex() + (port & 1)] = value;
        if (this.stepsAfter(port & 1)) this.stepVram();
        break;
      case 0x211b:
        this.factor = ((value << 24) >> 16) | ((this.factor >> 8) & 0xff);
        break;
      case 0x2121:
        this.cgramAddress = value << 1;
        break;
      case 0x2122:
        this.cgram[this.cgramAddress++ & 0x1ff] = value;
    }
  }

  peek(port: number): number | undefined {
    switch (port) {
      case 0x2134:
      case 0x2135:
      case 0x2136:
        return ((this.factor * ((this.registers[0x1c]! << 24) >> 24)) >> (8 * (port - 0x2134))) & 0xff;
      case 0x2138:
        return this.oam[this.oamIndex()];
      case 0x2139:
        return this.vramPrefetch & 0xff;
      case 0x213a:
        return this.vramPrefetch >> 8;
      case 0x213b:
        return this.cgram[this.cgramAddress & 0x1ff];
      case 0x213c:
        return this.highDotNext ? this.latchedDot >> 8 : this.latchedDot & 0xff;
      case 0x213d:
        return this.highLineNext ? this.latchedLine >> 8 : this.latchedLine & 0xff;
      case 0x213e:
        return 1; // the first chip's version
      case 0x213f:
        return ((this.beam.frame & 1) << 7) | 3; // the field, NTSC, and the second chip's version
      default:
        return undefined;
    }
  }

  afterRead(port: number): void {
    if (port === 0x2137) this.latchBeam();
    if (port === 0x2138) this.oamAddress++;
    if (port === 0x213b) this.cgramAddress++;
    if (port === 0x213c) this.highDotNext = !this.highDotNext;
    if (port === 0x213d) this.highLineNext = !this.highLineNext;
    if (port === 0x213f) this.highDotNext = this.highLineNext = false;
    if ((port === 0x2139 || port === 0x213a) && this.stepsAfter(port - 0x2139)) {
      this.prefetch();
      this.stepVram();
    }
  }

  latchBeam(): void {
    this.latchedDot = this.beam.clock >> 2;
    this.latchedLine = this.beam.line;
  }

  /** Test ROMs number their font's tiles by ASCII, so the tilemaps that are switched on read as text. */
  screenText(): string {
    const shown = this.registers[MAIN_SCREEN]! & 0x0f || 1;
    const tilemaps = [0, 1, 2, 3]
      .filter((layer) => shown & (1 << layer))
      .map((layer) => (this.registers[FIRST_TILEMAP + layer]! & 0x7c) << 9);
    return screenText(
      32,
      32,
      (column, row) =>
        tilemaps.map((base) => this.vram[base + (row * 32 + column) * 2]!).find(isVisible) ?? 0,
    );
  }

  /** The 32 bytes past the first 512 repeat. */
  private oamIndex(): number {
    return this.oamAddress & (this.oamAddress & 0x200 ? 0x21f : 0x1ff);
  }

  /** `$2115` can rotate the address's low 8, 9 or 10 bits by three, which turns bitmaps into tiles. */
  private vramIndex(): number {
    const mode = (this.registers[VRAM_MODE]! >> 2) & 3;
    const mask = mode === 0 ? 0 : (0x80 << mode) - 1;
    const low = this.vramAddress & mask;
    return (((this.vramAddress & ~mask) | ((low << 3) & mask) | (low >> (mode + 4))) << 1) & 0xffff;
  }

  private stepsAfter(highByte: number): boolean {
    return this.registers[VRAM_MODE]! >> 7 === highByte;
  }

  private stepVram(): void {
    this.vramAddress = (this.vramAddress + VRAM_STEPS[this.registers[VRAM_MODE]! & 3]!) & 0xffff;
  }

  private prefetch(): void {
    const index = this.vramIndex();
    this.vramPrefetch = this.vram[index]! | (this.vram[index + 1]! << 8);
  }
}
