/** Work RAM, and its port at `$2180-$2183`. */
export class WorkRam {
  readonly bytes = new Uint8Array(0x20000);
  private address = 0;

  peek(port: number): number | undefined {
    return port === 0x2180 ? this.bytes[this.address] : undefined;
  }

  afterRead(port: number): void {
    if (port === 0x2180) this.step();
  }

  write(port: number, value: number): void {
    if (port === 0x2180) {
      this.bytes[this.address] = value;
      this.step();
    } else {
      const shift = 8 * (port - 0x2181);
      this.address = ((this.address & ~(0xff << shift)) | (value << shift)) & 0x1ffff;
    }
  }

  private step(): void {
    this.address = (this.address + 1) & 0x1ffff;
  }
}

/**
 * `$2140-$217F`, with no sound CPU behind them. They greet with `$AA $BB` and, from the `$CC` that begins an
 * upload, echo what is written: all that a program needs to get through the boot ROM's handshake.
 */
export class SoundPorts {
  private readonly replies = Uint8Array.of(0xaa, 0xbb, 0, 0);
  private echoing = false;

  peek(port: number): number {
    return this.replies[port & 3]!;
  }

  write(port: number, value: number): void {
    this.echoing ||= (port & 3) === 0 && value === 0xcc;
    if (this.echoing) this.replies[port & 3] = value;
  }
}

/** `$4016`, `$4017`, `$4201`, `$4213` and `$4218-$421F`, with no button pressed. */
export class ControllerPorts {
  private pins = 0xff;

  constructor(private readonly latchBeam: () => void) {}

  peek(port: number, openBus: number): number {
    if (port === 0x4016) return openBus & 0xfc;
    if (port === 0x4017) return (openBus & 0xe0) | 0x1c;
    return port === 0x4213 ? this.pins : 0;
  }

  write(port: number, value: number): void {
    if (port !== 0x4201) return;
    // A light gun pulls this pin low.
    if (this.pins & ~value & 0x80) this.latchBeam();
    this.pins = value;
  }
}
