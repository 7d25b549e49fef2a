// Turns the starting state that shows a difference into a program that the playground can run.
import { compareProgram, type Aspect, type Example, type OpcodeDifference } from '@cpu65/conformance';
import { Cpu65Error, hex, instructionBytes, type RegisterValues, type Variant } from '@cpu65/core';
import { assemble } from '@cpu65/tools';

export interface Demonstration {
  readonly source: string;
  /** How many instructions run, up to and including the one that differs. */
  readonly steps: number;
}

const SET_UP_PAGES = [0x06, 0x08, 0x0a, 0x0c, 0x0e];
const MAX_CYCLES = 100;
const ASPECTS: Partial<Record<OpcodeDifference['aspect'], Aspect>> = {
  result: 'results',
  flags: 'results',
  cycles: 'timing',
  bus: 'bus',
};

const literal = (value: number, digits = 2): string => `$${hex(value, digits)}`;

/** A program that shows the difference, unless setting up its state gets in the way of it. */
export function demonstrate(
  pair: readonly Variant[],
  difference: OpcodeDifference,
): Demonstration | undefined {
  const { registers, memory } = difference.example;
  const address = ((registers.pbr ?? 0) << 16) | registers.pc;
  const page = SET_UP_PAGES.find((free) => memory.every(([at]) => at >> 8 !== free));
  const aspect = ASPECTS[difference.aspect];
  if (page === undefined || aspect === undefined) return undefined;
  const setUp = setUpLines(registers, address);
  const lines = [
    `.org ${literal(page << 8, 4)}`,
    ...setUp,
    ...memoryLines(pair[0]!, difference.example, address),
  ];
  const source = lines.map((line) => `        ${line}\n`).join('');
  try {
    const options = { all: true, only: [aspect], maxCycles: MAX_CYCLES };
    const { differences } = compareProgram(assemble(source, pair[0]!), pair, options);
    const steps = setUp.filter((line) => !line.startsWith('.')).length + 1;
    return differences.some((found) => found.address === address) ? { source, steps } : undefined;
  } catch (error) {
    // Such as a byte beyond the end of one chip's bus.
    if (error instanceof Cpu65Error) return undefined;
    throw error;
  }
}

function setUpLines({ a, x, y, s, p, d = 0, dbr = 0, e = 1 }: RegisterValues, address: number): string[] {
  const jump = address > 0xffff ? `jml ${literal(address, 6)}` : `jmp ${literal(address, 4)}`;
  const loads = (digits: number): string[] =>
    Object.entries({ a, x, y }).map(([name, value]) => `ld${name} #${literal(value % 16 ** digits, digits)}`);
  const ending = ['plp           ; the flags', jump];
  if (e === 1)
    return [`ldx #${literal(s & 0xff)}`, 'txs', `lda #${literal(p)}`, 'pha', ...loads(2), ...ending];
  return [
    ...['clc', 'xce', 'rep #$10', '.i16', `ldx #${literal(s, 4)}`, 'txs', `pea ${literal(d, 4)}`, 'pld'],
    ...[`lda #${literal(dbr)}`, 'pha', 'plb', `lda #${literal(p)}`, 'pha', 'rep #$20', '.a16'],
    ...loads(4),
    ...ending,
  ];
}

/** The instruction is given as bytes, since the two chips may not agree on what it is. */
function memoryLines(
  variant: Variant,
  { instruction, registers, memory }: Example,
  address: number,
): string[] {
  const bytes = new Map(memory);
  const widthBy = (flag: number): 8 | 16 => (registers.e === 0 && !(registers.p & flag) ? 16 : 8);
  const length = instructionBytes(variant.opcodes[bytes.get(address) ?? 0]!, {
    m: widthBy(0x20),
    x: widthBy(0x10),
  });
  const own = Array.from({ length }, (_, offset) => literal(bytes.get(address + offset) ?? 0));
  return [
    `.org ${literal(address, 4)}`,
    `.byte ${own.join()} ; ${instruction.replace(/\s+/g, ' ')}`,
    ...memory
      .filter(([at]) => at < address || at >= address + length)
      .flatMap(([at, value]) => [`.org ${literal(at, 4)}`, `.byte ${literal(value)}`]),
  ];
}
