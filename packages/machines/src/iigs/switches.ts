/** One bit for each switch. The low eight are the state register, `$C068`. */
export const Switch = {
  InternalRom: 0x01,
  CardBank2: 0x04,
  ReadRom: 0x08,
  WriteAux: 0x10,
  ReadAux: 0x20,
  Page2: 0x40,
  AuxZeroPage: 0x80,
  Store80: 0x100,
  Slot3Rom: 0x200,
  Columns80: 0x400,
  AltCharacters: 0x800,
  Text: 0x1000,
  Mixed: 0x2000,
  HiRes: 0x4000,
  WriteCard: 0x8000,
  /** The language card has seen the first of the two reads that allow writing. */
  CardArmed: 0x10000,
} as const;

/** Written at `$C000-$C00F` in pairs: the even address clears, and the odd one sets. */
const WRITTEN_PAIRS = [
  Switch.Store80,
  Switch.ReadAux,
  Switch.WriteAux,
  Switch.InternalRom,
  Switch.AuxZeroPage,
  Switch.Slot3Rom,
  Switch.Columns80,
  Switch.AltCharacters,
];

/** The same at `$C050-$C057`, for a read or a write. */
const TOUCHED_PAIRS = [Switch.Text, Switch.Mixed, Switch.Page2, Switch.HiRes];

/** What shows in bit 7 of each address. `$C012` alone is inverted. */
const STATUS: Readonly<Record<number, number>> = {
  0xc011: Switch.CardBank2,
  0xc013: Switch.ReadAux,
  0xc014: Switch.WriteAux,
  0xc015: Switch.InternalRom,
  0xc016: Switch.AuxZeroPage,
  0xc017: Switch.Slot3Rom,
  0xc018: Switch.Store80,
  0xc01a: Switch.Text,
  0xc01b: Switch.Mixed,
  0xc01c: Switch.Page2,
  0xc01d: Switch.HiRes,
  0xc01e: Switch.AltCharacters,
  0xc01f: Switch.Columns80,
};

/** The soft switches that decide where an access goes and how fast it is. */
export class Switches {
  /** `$C035`: each set bit turns one kind of shadowing off. */
  shadow = 0x08;
  /** `$C036`: bit 7 is the fast speed. */
  speed = 0x80;
  private newVideo = 0x01;
  private bits: number =
    Switch.InternalRom | Switch.CardBank2 | Switch.ReadRom | Switch.WriteCard | Switch.Text;

  has(bit: number): boolean {
    return (this.bits & bit) !== 0;
  }

  peek(port: number): number | undefined {
    if (port === 0xc012) return this.has(Switch.ReadRom) ? 0 : 0x80;
    if (port === 0xc029) return this.newVideo;
    if (port === 0xc035) return this.shadow;
    if (port === 0xc036) return this.speed;
    if (port === 0xc068) return this.bits & 0xff;
    const shown = STATUS[port];
    return shown === undefined ? undefined : this.has(shown) ? 0x80 : 0;
  }

  write(port: number, value: number): void {
    if (port < 0xc010) this.set(WRITTEN_PAIRS[(port >> 1) & 7]!, port & 1);
    if (port === 0xc029) this.newVideo = value;
    if (port === 0xc035) this.shadow = value;
    if (port === 0xc036) this.speed = value;
    if (port === 0xc068) this.bits = (this.bits & ~0xff) | value;
    this.touch(port, false);
  }

  /** What any access does, a dummy or internal cycle too. */
  touch(port: number, reading: boolean): void {
    if (port >= 0xc050 && port <= 0xc057) this.set(TOUCHED_PAIRS[(port >> 1) & 3]!, port & 1);
    if (port < 0xc080 || port > 0xc08f) return;
    const odd = port & 1;
    this.set(Switch.CardBank2, !(port & 8));
    this.set(Switch.ReadRom, odd !== ((port >> 1) & 1));
    this.set(
      Switch.WriteCard,
      odd && (this.has(Switch.WriteCard) || (reading && this.has(Switch.CardArmed))),
    );
    this.set(Switch.CardArmed, odd && reading);
  }

  private set(bit: number, on: boolean | number): void {
    this.bits = on ? this.bits | bit : this.bits & ~bit;
  }
}
