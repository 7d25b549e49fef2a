/**
 * What a CPU runs that is not an opcode. They are numbered on from the opcodes, and the interrupts come in
 * rising order of priority.
 */
export const Sequence = {
  irq: 256,
  nmi: 257,
  abort: 258,
  reset: 259,
  /** One cycle with RESET held. */
  held: 260,
  /** One halted cycle each. */
  waiting: 261,
  stopped: 262,
  jammed: 263,
} as const;

/** The name of a sequence. */
export type SequenceName = keyof typeof Sequence;

/** Opcodes and sequences together. */
export const SEQUENCE_COUNT = 264;

/** The most cycles that an opcode or sequence may have, counting its optional ones. */
export const MAX_CYCLES = 16;

/**
 * Where the cycle engine stands. Position 0 is the opcode fetch, which every opcode shares; so an opcode's own
 * cycles count from 1 and a sequence's from 0.
 */
export function positionOf(widths: number, sequence: number, cycle: number): number {
  return (widths * SEQUENCE_COUNT + sequence) * MAX_CYCLES + cycle;
}

/** The sequence and cycle that a position stands for. */
export function partsOf(position: number): { sequence: number; cycle: number } {
  return { sequence: Math.floor(position / MAX_CYCLES) % SEQUENCE_COUNT, cycle: position % MAX_CYCLES };
}

/**
 * Expands the compiler's table of cycles: for each setting of the widths, a row of cycle routines for each opcode
 * and sequence. A row that is missing repeats the one from the setting before.
 */
export function expandCycleTable(
  settings: readonly (readonly (readonly number[] | undefined)[])[],
): Uint16Array {
  const table = new Uint16Array(positionOf(settings.length, 0, 0));
  const latest: (readonly number[])[] = [];
  settings.forEach((rows, widths) => {
    for (let sequence = 0; sequence < SEQUENCE_COUNT; sequence++) {
      const row = (latest[sequence] = rows[sequence] ?? latest[sequence] ?? []);
      table.set(row, positionOf(widths, sequence, sequence < Sequence.irq ? 1 : 0));
    }
  });
  return table;
}
