import { hex, programAddressBits } from '@cpu65/core';
import type { Machine, Program } from '@cpu65/tools';

const BRK = 0x00;
const BRK_VECTOR = 0xfffe;
const BREAK_BITS = 0x30;
const FRAME_BYTES = 3;
/** What memory holds where nothing was loaded. */
const FILLERS = [0x00, 0xff];

/** An address, and a test that says what has gone wrong if the CPU is about to run it. */
export type StrayCheck = readonly [address: number, check: () => string | undefined];

/** The places where a CPU that has left a program's code first shows it. */
export function strayChecks(machine: Machine, { segments }: Program): StrayCheck[] {
  const sorted = segments.toSorted((first, second) => first.address - second.address);
  let top = 0;
  const ends = sorted.flatMap(({ address, bytes }, index): StrayCheck[] => {
    const end = (top = Math.max(top, address + bytes.length));
    if (end >= (sorted[index + 1]?.address ?? 2 ** programAddressBits(machine.variant))) return [];
    const filler = machine.peek(end);
    if (!FILLERS.includes(filler)) return [];
    return [[end, () => (machine.peek(end) === filler ? 'the program ran past its end' : undefined)]];
  });
  // With BRK at 0 too, the CPU goes on to an ordinary trap.
  const atZero = (): string | undefined => (machine.peek(0) === BRK ? undefined : strayBreakNote(machine, 0));
  return sorted[0]?.address ? [...ends, [0, atZero]] : ends;
}

/**
 * Says where the CPU came from, if it is at address 0 because of a BRK with an empty vector.
 *
 * @param laterBreaks - How many it has run since.
 */
export function strayBreakNote(machine: Machine, laterBreaks: 0 | 1): string | undefined {
  const { pc, pbr = 0, s, e = 1 } = machine.cpu.getRegisters();
  if (pc !== 0 || pbr !== 0 || e === 0 || machine.peek(BRK_VECTOR) || machine.peek(BRK_VECTOR + 1))
    return undefined;
  const pushed = (index: number): number =>
    machine.peek(0x100 | ((s + FRAME_BYTES * laterBreaks + index) & 0xff));
  const from = (pushed(2) | (pushed(3) << 8)) - 2;
  if ((pushed(1) & BREAK_BITS) !== BREAK_BITS || from <= 0 || machine.peek(from) !== BRK) return undefined;
  return `$${hex(from, 4)} holds BRK or was never loaded, and no vector is set for BRK`;
}
