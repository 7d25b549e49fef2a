import type { Bus } from './bus.js';
import type { CpuOptions } from './control.js';
import type { Cpu } from './cpu.js';

/** A register's width in bits. */
export type Width = 8 | 16;

/** One setting of the 65816's M, X and E flags. An 8-bit chip has only one, that of emulation mode. */
export interface Widths {
  /** The width of the accumulator and of memory operands. */
  readonly m: Width;
  /** The width of X and Y. */
  readonly x: Width;
  readonly emulation: boolean;
}

/** One field that follows the opcode, stored low byte first. */
export interface Operand {
  /** `relative` is a signed distance from the next instruction; `stack` is an offset from S. */
  readonly kind: 'immediate' | 'direct' | 'absolute' | 'long' | 'relative' | 'stack' | 'bank';
  /** `m` and `x` stand for the present width of the accumulator and of the index registers. */
  readonly bytes: 1 | 2 | 3 | 'm' | 'x';
}

/** How an instruction's operand is written and encoded. */
export interface OperandSyntax {
  /** Such as `absolute,X` or `(direct),Y`. */
  readonly name: string;
  /** The operand as written, with `{n}` for `operands[n]`: `({0}),Y`, `#{0}`, `A`, or empty. */
  readonly template: string;
  /** In the order of their bytes. */
  readonly operands: readonly Operand[];
}

/** Where control goes. `repeat` is a block move, which runs again until it is done. */
export type Flow = 'next' | 'branch' | 'jump' | 'call' | 'return' | 'interrupt' | 'repeat' | 'halt';

/** `unstable` opcodes are undocumented, and their results also vary between real chips. */
export type Standing = 'documented' | 'undocumented' | 'unstable';

/** What tools need to know about one line of an opcode table. */
export interface OpcodeInfo {
  readonly mnemonic: string;
  /** Other spellings in use. */
  readonly aliases: readonly string[];
  readonly mode: OperandSyntax;
  readonly flow: Flow;
  readonly standing: Standing;
}

/** A member of the family, as the tools, the machines and the conformance suite see it. */
export interface Variant {
  readonly id: string;
  readonly aliases: readonly string[];
  /** For people: `MOS 6502`. */
  readonly name: string;
  readonly addressBits: 16 | 24;
  /** Every setting of M, X and E that the chip has. The first holds after a reset. */
  readonly widths: readonly Widths[];
  /** All 256, by opcode. */
  readonly opcodes: readonly OpcodeInfo[];
  create(bus: Bus, options?: CpuOptions): Cpu;
}

/** The size of one operand field, in bytes. */
export function operandBytes({ bytes }: Operand, widths: Pick<Widths, 'm' | 'x'>): number {
  return typeof bytes === 'number' ? bytes : widths[bytes] / 8;
}

/** The size of a whole instruction, in bytes. */
export function instructionBytes({ mode }: OpcodeInfo, widths: Pick<Widths, 'm' | 'x'>): number {
  return mode.operands.reduce((total, operand) => total + operandBytes(operand, widths), 1);
}
