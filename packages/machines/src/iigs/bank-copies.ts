const BANK_WORDS = 0x4000;
const ZEROS = new Int32Array(BANK_WORDS);

/** Copies memory that is written with no notice. Successive copies share each 64 KiB bank that has not changed. */
export class BankCopies {
  private readonly banks: readonly Int32Array[];
  private last: readonly Int32Array[];

  constructor(...memories: readonly Uint8Array[]) {
    this.banks = memories.flatMap(({ buffer, byteOffset, length }) =>
      Array.from(
        { length: length >> 16 },
        (_, bank) => new Int32Array(buffer, byteOffset + (bank << 16), BANK_WORDS),
      ),
    );
    this.last = this.banks.map(() => ZEROS);
  }

  /** The result puts the memory back. */
  save(): () => void {
    const copies = this.banks.map((bank, index) =>
      isSame(bank, this.last[index]!) ? this.last[index]! : bank.slice(),
    );
    this.last = copies;
    return () => {
      this.banks.forEach((bank, index) => bank.set(copies[index]!));
      this.last = copies;
    };
  }
}

function isSame(bank: Int32Array, copy: Int32Array): boolean {
  for (let index = 0; index < BANK_WORDS; index++) if (bank[index] !== copy[index]) return false;
  return true;
}
