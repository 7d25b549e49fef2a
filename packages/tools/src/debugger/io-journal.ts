import type { ProgramIo } from '../machine.js';

type Stream = Parameters<ProgramIo['write']>[0];

/** A list whose old items can be dropped while the rest keep their numbers. */
class Tape<T> {
  /** The number of the item that the program has reached. */
  position = 0;
  private readonly items: T[] = [];
  private dropped = 0;

  get current(): T | undefined {
    return this.items[this.position - this.dropped];
  }

  /** Puts `item` at the position, in place of all that followed. */
  record(item: T): T {
    this.items.splice(this.position - this.dropped, Infinity, item);
    return item;
  }

  dropBefore(position: number): void {
    this.dropped += this.items.splice(0, position - this.dropped).length;
  }
}

/** A place in the program's input and output. */
export interface IoMark {
  readonly reads: number;
  readonly offset: number;
  readonly writes: number;
}

/**
 * Makes a program's input and output safe to run through twice. Input is served again in the same pieces. Output
 * is passed on unless it is just what was written at that place before, so only an edit can make it appear anew.
 */
export class IoJournal implements ProgramIo {
  private readonly input = new Tape<Uint8Array>();
  /** How much of the current piece of input has been served; after an edit, the program may ask for less. */
  private offset = 0;
  private readonly output = new Tape<{ stream: Stream; bytes: Uint8Array }>();

  constructor(private readonly outside: ProgramIo | undefined) {}

  get args(): readonly string[] {
    return this.outside?.args ?? [];
  }

  get mark(): IoMark {
    return { reads: this.input.position, offset: this.offset, writes: this.output.position };
  }

  read(maxBytes: number): Uint8Array {
    const piece =
      this.input.current ?? this.input.record(Uint8Array.from(this.outside?.read(maxBytes) ?? []));
    const bytes = piece.slice(this.offset, this.offset + maxBytes);
    this.offset += bytes.length;
    if (this.offset === piece.length) {
      this.offset = 0;
      this.input.position++;
    }
    return bytes;
  }

  write(stream: Stream, bytes: Uint8Array): void {
    const earlier = this.output.current;
    const isRepeat =
      earlier?.stream === stream &&
      earlier.bytes.length === bytes.length &&
      earlier.bytes.every((byte, i) => byte === bytes[i]);
    if (!isRepeat) {
      this.output.record({ stream, bytes: Uint8Array.from(bytes) });
      this.outside?.write(stream, bytes);
    }
    this.output.position++;
  }

  returnTo({ reads, offset, writes }: IoMark): void {
    [this.input.position, this.offset, this.output.position] = [reads, offset, writes];
  }

  forgetBefore({ reads, writes }: IoMark): void {
    this.input.dropBefore(reads);
    this.output.dropBefore(writes);
  }
}
