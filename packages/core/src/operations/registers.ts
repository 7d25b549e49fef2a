/** A register's width in bits. */
export type Width = 8 | 16;

/** The bits of P. In emulation mode, and on the 8-bit chips, `M` always reads 1 and `X` is the pushed B flag. */
export const Flag = { C: 0x01, Z: 0x02, I: 0x04, D: 0x08, X: 0x10, M: 0x20, V: 0x40, N: 0x80 } as const;

/** What ADC and SBC do while D is set. */
export interface DecimalRules {
  add(r: Registers, value: number, width: Width): void;
  subtract(r: Registers, value: number, width: Width): void;
}

/**
 * The registers as operations see them, always sized by M, X and E. An 8-bit chip is a 65816 that never leaves
 * emulation mode, so one class serves every variant and V8 sees one shape.
 */
export class Registers {
  /** The accumulator at the width M gives it. */
  a = 0;
  /** The accumulator's hidden high byte, in place, while M hides it; otherwise 0. */
  b = 0;
  x = 0;
  y = 0;
  /** With its page: `$01xx` in emulation mode. */
  s = 0x100;
  pc = 0;
  d = 0;
  /** PBR, in place as bits 16-23. */
  programBank = 0;
  /** DBR, in place as bits 16-23. */
  dataBank = 0;

  carry = 0;
  overflow = 0;
  decimal = 0;
  irqDisable = 1;
  /** N is bit 7 of this, so most results are stored as they are. */
  sign = 0;
  /** Z is set when this is 0. */
  nonZero = 1;
  /** M and X, in place as bits 5 and 4. */
  widthFlags = 0x30;
  e = 1;
  /** Numbers the setting of M, X and E: 0 in emulation mode, then 1 to 4 as X and M are cleared. */
  widths = 0;

  constructor(readonly bcd: DecimalRules) {}

  /** All 16 bits of the accumulator, whatever M is. */
  get c(): number {
    return this.a | this.b;
  }

  set c(value: number) {
    const hidden = this.widthFlags & 0x20 ? value & 0xff00 : 0;
    this.b = hidden;
    this.a = value ^ hidden;
  }

  get p(): number {
    return (
      (this.sign & 0x80) |
      (this.overflow << 6) |
      this.widthFlags |
      (this.decimal << 3) |
      (this.irqDisable << 2) |
      (this.nonZero === 0 ? 2 : 0) |
      this.carry
    );
  }

  set p(value: number) {
    this.setFlags(value);
    if (this.e === 0) this.setWidths(value);
  }

  /** Takes every flag but M and X from a value of P. */
  setFlags(value: number): void {
    this.sign = value & 0x80;
    this.overflow = (value >> 6) & 1;
    this.decimal = (value >> 3) & 1;
    this.irqDisable = (value >> 2) & 1;
    this.nonZero = ~value & 2;
    this.carry = value & 1;
  }

  /** Takes M and X from a value of P. Narrowing hides the high byte of A, but destroys those of X and Y. */
  setWidths(value: number): void {
    const c = this.a | this.b;
    this.widthFlags = value & 0x30;
    this.widths = 4 - (this.widthFlags >> 4) - this.e;
    this.c = c;
    if (value & 0x10) {
      this.x &= 0xff;
      this.y &= 0xff;
    }
  }

  /** Emulation mode forces 8-bit registers and a stack in page 1. */
  setEmulation(e: number): void {
    this.e = e;
    this.setWidths(e === 0 ? this.widthFlags : 0x30);
    this.setStack(this.s);
  }

  setStack(value: number): void {
    this.s = this.e === 0 ? value : 0x100 | (value & 0xff);
  }

  /** Cuts a result to `width`, sets N and Z from it, and returns it. */
  setNZ(result: number, width: Width): number {
    const value = result & ((1 << width) - 1);
    this.nonZero = value;
    this.sign = value >> (width - 8);
    return value;
  }
}
