import {
  type Flow,
  type OperandSyntax,
  type OptionalPin,
  type OwnRegisters,
  type Signal,
  type Standing,
} from '@cpu65/core';

/**
 * Conditions that must all hold; none means always. Each is a setting of the 65816 (`M = 0`, `X = 1`, `E = 0` and
 * so on), or a reason from the definition, such as `indexing crosses a page`.
 */
export type Conditions = readonly string[];

/** What an opcode costs on top of its base figures. All the extras whose conditions hold add up. */
export interface Extra {
  readonly when: Conditions;
  readonly bytes: number;
  readonly cycles: number;
}

/** A bit of P, or the 65816's emulation flag. */
export type FlagName = 'N' | 'V' | 'M' | 'X' | 'D' | 'I' | 'Z' | 'C' | 'E';

/** A flag that an opcode can change. */
export interface FlagEffect {
  readonly flag: FlagName;
  /** `varies` means that the outcome depends on the data. */
  readonly effect: 'set' | 'cleared' | 'varies';
  /** The settings in which it can change. */
  readonly when: Conditions;
}

/** One line of a bus table. */
export interface BusRow {
  readonly direction: 'read' | 'write' | 'idle';
  /** In words: `PC+1`, `pointer`, `S-1`, `$FFFF`. PC and S stand for their values before the first cycle. */
  readonly address: string;
  readonly purpose: string;
  readonly signals: readonly (keyof typeof Signal)[];
  readonly when: Conditions;
}

/** Every cycle of an opcode or interrupt entry, in one setting of M, X and E. */
export interface BusTable {
  readonly when: Conditions;
  readonly cycles: readonly BusRow[];
}

/** All the facts about one opcode of one variant. */
export interface OpcodeReference {
  readonly opcode: number;
  readonly mnemonic: string;
  readonly aliases: readonly string[];
  /** With placeholders: `ADC $nnnn,X`. */
  readonly syntax: string;
  readonly mode: OperandSyntax;
  readonly flow: Flow;
  readonly standing: Standing;
  /** With 8-bit registers. */
  readonly bytes: number;
  /** When no extra applies. For a block move, those of one byte; for a halt, those before it. */
  readonly cycles: number;
  readonly extras: readonly Extra[];
  /** True of JAM, which never ends and so has no cycle count. Its `cycles` are those before the bus stops changing. */
  readonly locksUp: boolean;
  readonly flags: readonly FlagEffect[];
  /** The variant's own registers and latches that it can change, if any. */
  readonly changes?: readonly string[];
  /** Exactly one of these applies in each setting. */
  readonly bus: readonly BusTable[];
}

/** All the facts about one variant. */
export interface VariantReference {
  readonly id: string;
  readonly aliases: readonly string[];
  readonly name: string;
  readonly addressBits: 16 | 24;
  /** How many of those leave the chip, if not all. */
  readonly addressLines?: number;
  /** Those beyond the 6502's or 65816's, if any. */
  readonly registers?: OwnRegisters;
  readonly latches?: OwnRegisters;
  /** A device on the chip answers at the addresses below this. */
  readonly onChipAddresses?: number;
  readonly missingPins?: readonly OptionalPin[];
  /** All 256, by opcode. */
  readonly opcodes: readonly OpcodeReference[];
  /** The cycles that enter an interrupt handler, and those of a reset. */
  readonly sequences: Readonly<Record<'irq' | 'nmi' | 'reset', readonly BusTable[]>>;
}

/** The content of `opcodes.json`. */
export interface FamilyReference {
  /** Changes only if a field is removed or changes its meaning. */
  readonly format: 1;
  readonly variants: readonly VariantReference[];
}
