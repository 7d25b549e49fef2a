/** The multiply and divide unit. Its results are ready at once, where the chip takes 8 and 16 cycles. */
export class Arithmetic {
  private multiplicand = 0xff;
  private dividend = 0xffff;
  private quotient = 0;
  private productOrRemainder = 0;

  /** `$4214-$4217`. */
  peek(port: number): number {
    const result = port < 0x4216 ? this.quotient : this.productOrRemainder;
    return port & 1 ? result >> 8 : result & 0xff;
  }

  /** `$4202-$4206`. */
  write(port: number, value: number): void {
    if (port === 0x4202) this.multiplicand = value;
    if (port === 0x4204) this.dividend = (this.dividend & 0xff00) | value;
    if (port === 0x4205) this.dividend = (this.dividend & 0xff) | (value << 8);
    if (port === 0x4203) {
      this.productOrRemainder = this.multiplicand * value;
      this.quotient = value; // the multiplier is shifted through this register
    }
    if (port === 0x4206) {
      this.quotient = value === 0 ? 0xffff : Math.floor(this.dividend / value);
      this.productOrRemainder = value === 0 ? this.dividend : this.dividend % value;
    }
  }
}
