/** Bytes and where they belong. */
export interface Segment {
  readonly address: number;
  readonly bytes: Uint8Array;
}

/** A program read from a file or assembled. */
export interface Program {
  /** The id of the format that read it. */
  readonly format: string;
  /** What to load into memory. Empty for a cartridge. */
  readonly segments: readonly Segment[];
  /** Where to start, if the file says. */
  readonly entry?: number;
  /** The id of the variant that the file asks for. */
  readonly cpu?: string;
  /** The id of the machine that the file asks for. */
  readonly machine?: string;
  /** A cartridge's program ROM without any file header, for its machine to map. */
  readonly rom?: Uint8Array;
  /** Header fields that only the file's own machine understands, such as sim65's `stackPointer`. */
  readonly header?: Readonly<Record<string, number | string>>;
}
