const PAGE = 0x1000;
const PAGE_WORDS = PAGE / 4;
const PAGES_PER_BANK = 0x10000 / PAGE;
const ZEROS = new Int32Array(PAGE_WORDS);

/** Tells which 64 KiB banks may have been written since it was last called. They count on through the memories. */
type TakeWritten = () => (bank: number) => boolean;

/** Copies of memory, for checkpoints. Each shares with the one before it every page that is the same in both. */
export class PageCopies {
  private readonly pages: readonly Int32Array[];
  /** Each page as it was when last saved or restored. */
  private saved: readonly Int32Array[];

  /** @param takeWritten - Without it, all of the memory is compared each time. */
  constructor(
    memories: readonly Uint8Array[],
    private readonly takeWritten: TakeWritten = () => () => true,
  ) {
    this.pages = memories.flatMap(({ buffer, byteOffset, length }) =>
      Array.from(
        { length: length / PAGE },
        (_, page) => new Int32Array(buffer, byteOffset + page * PAGE, PAGE_WORDS),
      ),
    );
    this.saved = this.pages.map(() => ZEROS);
  }

  /** The result puts the memory back. */
  save(): () => void {
    const { pages } = this;
    const isWritten = this.takeWritten();
    const copies = (this.saved = this.saved.map((copy, page) =>
      isWritten(bankOf(page)) && !isSame(pages[page]!, copy) ? pages[page]!.slice() : copy,
    ));
    return () => {
      const isWrittenSince = this.takeWritten();
      copies.forEach((copy, page) => {
        if (this.saved[page] !== copy || isWrittenSince(bankOf(page))) pages[page]!.set(copy);
      });
      this.saved = copies;
    };
  }
}

function bankOf(page: number): number {
  return Math.floor(page / PAGES_PER_BANK);
}

function isSame(page: Int32Array, copy: Int32Array): boolean {
  for (let index = 0; index < PAGE_WORDS; index++) if (page[index] !== copy[index]) return false;
  return true;
}
