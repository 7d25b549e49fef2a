/** Instructions of many lengths, which change only A and flags that no scene depends on. */
const FILLERS = [
  'nop',
  'xba',
  'lda $10',
  'lda $2100',
  'lda f:$804100',
  'inc $10',
  'pha\npla',
  'lda #1',
  'sep #1',
];

/** Collects the lines of a program, with seeded choices. A is 8 bits wide and X 16, and `log` stores A. */
export class SourceWriter {
  readonly lines: string[] = [];
  private labels = 0;
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed, 0x9e3779b1);
  }

  /** From 0 to `count - 1`. */
  protected random(count: number): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * count);
  }

  protected waitForLine(): void {
    this.wait(0x40, true);
    this.wait(0x40, false);
  }

  /** Until a bit has this value. */
  protected wait(bit: number, isSet: boolean, port = 0x4212): void {
    const again = this.label();
    this.emit(`${again}: lda ${port}`, `and #${bit}`, `${isSet ? 'beq' : 'bne'} ${again}`);
  }

  protected delay(loops: number): void {
    const again = this.label();
    this.emit(`ldx #${loops}`, `${again}: dex`, `bne ${again}`);
  }

  protected fill(count: number): void {
    for (let index = 0; index < count; index++) this.emit(this.pick(FILLERS));
  }

  protected someChannels(most: number): number[] {
    return [...new Set(Array.from({ length: 1 + this.random(most) }, () => this.random(8)))];
  }

  protected logRegisters(channel: number, registers: number[]): void {
    this.logPorts(...registers.map((register) => 0x4300 + channel * 16 + register));
  }

  protected logPorts(...addresses: number[]): void {
    for (const address of addresses) this.emit(`lda ${address}`, 'jsr log');
  }

  protected store(address: number, value: number): void {
    this.emit(`lda #${value}`, `sta ${address}`);
  }

  protected storeWord(address: number, value: number | string): void {
    this.emit(`ldx #${value}`, `stx ${address}`);
  }

  protected pick<T>(choices: readonly T[]): T {
    return choices[this.random(choices.length)]!;
  }

  protected label(): string {
    return `l${++this.labels}`;
  }

  protected emit(...lines: string[]): void {
    this.lines.push(...lines);
  }
}
