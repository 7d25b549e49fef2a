import type { Standing } from '@cpu65/core';
import type { BusTable, FlagName } from './opcode-types.js';
import type { Prose } from './prose.js';

/** Some of the variants that were asked about. */
export interface VariantSet {
  readonly ids: readonly string[];
  /** As short as it can be put: `all`, `all but 65816`, `6502, nes6502`. */
  readonly label: string;
}

/** What happens to one flag, in words. */
export interface FlagRule {
  readonly flag: FlagName;
  readonly rule: string;
}

/** What a mnemonic does on some variants. */
export interface Meaning extends Omit<Prose, 'flags'> {
  readonly variants: VariantSet;
  /** Only the flags that can change. */
  readonly flags: readonly FlagRule[];
}

/** A bus table, and the variants that share it. */
export interface SharedBusTable extends BusTable {
  readonly variants: VariantSet;
}

/** One line of a mnemonic's table. An opcode has several where its variants disagree on the base figures. */
export interface OpcodeRow {
  readonly opcode: number;
  readonly syntax: string;
  /** The name of the addressing mode in the definitions: `direct,X`. */
  readonly mode: string;
  /** The same in the words of these variants' programmers: `zero page,X` or `direct page,X`. */
  readonly modeName: string;
  readonly standing: Standing;
  readonly variants: VariantSet;
  readonly bytes: number;
  readonly cycles: number;
  /** True of JAM, which never ends and so has no cycle count to show. */
  readonly locksUp: boolean;
  /** The numbers of the footnotes that add bytes. */
  readonly byteNotes: readonly number[];
  /** The numbers of the footnotes that add cycles. */
  readonly cycleNotes: readonly number[];
  readonly bus: readonly SharedBusTable[];
}

/** The reference's entry for one mnemonic. */
export interface InstructionReference {
  readonly mnemonic: string;
  readonly aliases: readonly string[];
  /** More than one only where a variant gives the mnemonic an operation of its own. */
  readonly meanings: readonly Meaning[];
  readonly rows: readonly OpcodeRow[];
  /** Footnote 1 comes first. */
  readonly footnotes: readonly string[];
}
