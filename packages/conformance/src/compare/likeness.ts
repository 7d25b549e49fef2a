import { instructionBytes, type OpcodeInfo, type RegisterValues, type Widths } from '@cpu65/core';
import { registers16 } from '../registers.js';
import { bytesWritten, type StepCycle, type Step } from './step.js';

// What counts as "the same" between chips that have different registers and pins.

/** What two runs of a program can differ in. */
export type Aspect = 'results' | 'timing' | 'bus';

/** An 8-bit chip's registers as a 65816 in emulation mode would hold them. */
export function commonForm(registers: RegisterValues): Required<RegisterValues> {
  if (registers.e !== undefined) return registers as Required<RegisterValues>;
  const { a, x, y, s, pc, p } = registers;
  return { a, x, y, s: s | 0x100, pc, p: p | 0x30, d: 0, dbr: 0, pbr: 0, e: 1 };
}

/**
 * The registers that are not alike in all the states. An 8-bit chip counts as a 65816 in emulation mode, with its
 * stack in page 1 and zero in the registers that it lacks.
 */
export function differingRegisters(states: readonly RegisterValues[]): (keyof RegisterValues)[] {
  const forms = states.map(commonForm);
  return registers16.filter((name) => forms.some((form) => form[name] !== forms[0]![name]));
}

/** An internal cycle counts as a read: it drives the address and R/W lines just the same. */
export function sameCycle(one: StepCycle | undefined, other: StepCycle | undefined): boolean {
  if (!one || !other || one.address !== other.address) return false;
  return one.kind === 'write' ? other.kind === 'write' && one.value === other.value : other.kind !== 'write';
}

/** The quick form of `differingRegisters`, for every instruction of a run. */
export function sameRegisters(one: RegisterValues, other: RegisterValues): boolean {
  const [a, b] = [commonForm(one), commonForm(other)];
  const sameBanks = a.d === b.d && a.dbr === b.dbr && a.pbr === b.pbr && a.e === b.e;
  return (
    a.a === b.a && a.x === b.x && a.y === b.y && a.s === b.s && a.pc === b.pc && a.p === b.p && sameBanks
  );
}

/** The addresses that only one step wrote, or that the two left with different bytes. */
export function differingWrites(one: Step, other: Step): number[] {
  const [first, second] = [bytesWritten(one), bytesWritten(other)];
  return [...new Set([...first.keys(), ...second.keys()])].filter((at) => first.get(at) !== second.get(at));
}

const writes = ({ cycles }: Step): boolean => cycles.some(({ kind }) => kind === 'write');

/** Whether two steps are alike in each aspect. */
export const alike: Record<Aspect, (one: Step, other: Step) => boolean> = {
  results: (one, other) =>
    one.status === other.status &&
    sameRegisters(one.after, other.after) &&
    (!(writes(one) || writes(other)) || differingWrites(one, other).length === 0),
  timing: (one, other) => one.cycles.length === other.cycles.length,
  bus: (one, other) =>
    alike.timing(one, other) && one.cycles.every((cycle, index) => sameCycle(cycle, other.cycles[index])),
};

export const aspects = Object.keys(alike) as Aspect[];

export function widthsOf(registers: RegisterValues): Widths {
  const { p, e } = commonForm(registers);
  return { m: p & 0x20 ? 8 : 16, x: p & 0x10 ? 8 : 16, emulation: e === 1 };
}

/** Whether two lines of opcode tables are the same instruction, whatever each chip calls the addressing mode. */
export function sameMeaning(one: OpcodeInfo, other: OpcodeInfo, widths: Widths): boolean {
  return (
    one.mnemonic === other.mnemonic &&
    one.mode.template === other.mode.template &&
    instructionBytes(one, widths) === instructionBytes(other, widths)
  );
}
