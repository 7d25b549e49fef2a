import type { Cpu, Variant } from '@cpu65/core';
import { assemble } from '@cpu65/tools';

const CLAIM = /(\[\$[\dA-F]+\]|\b[A-Za-z]+)=(\$[\dA-F]+|\d+)/g;
const FLAGS = 'CZIDXMVN';
const MAX_STEPS = 10_000;

interface Run {
  cpu: Cpu;
  memory: Map<number, number>;
  cycles: number;
  opcode: number;
}

/** A register's value is written with `$`, and checked to as many digits as it has. A flag's is 0 or 1. */
function measure(name: string, claimed: string, { cpu, memory, cycles, opcode }: Run) {
  if (name === 'cycles') return cycles;
  if (name === 'opcode') return opcode;
  if (name.startsWith('[')) return memory.get(parseInt(name.slice(2), 16)) ?? 0;
  const registers: Record<string, number | undefined> = { ...cpu.getRegisters() };
  if (claimed.startsWith('$')) return registers[name.toLowerCase()]! % 16 ** (claimed.length - 1);
  return name === 'E' ? registers.e : FLAGS.includes(name) ? (cpu.p >> FLAGS.indexOf(name)) & 1 : NaN;
}

/**
 * Runs an example of the reference to its end. Its comments say what holds after their line has last run: `A=$80`,
 * `C=1`, `[$10]=$05`, `cycles=3`, `opcode=$0E`. Returns those that were false, and the mnemonics that ran.
 */
export function checkClaims(source: string, variant: Variant) {
  const { segments, entry, lines } = assemble(source, variant);
  const memory = new Map<number, number>();
  for (const { address, bytes } of segments) bytes.forEach((byte, n) => memory.set(address + n, byte));
  const cpu = variant.create({
    read: (at) => memory.get(at) ?? 0,
    write: (at, byte) => memory.set(at, byte),
  });
  cpu.reset();
  cpu.pc = entry;

  const claims = source.split('\n').flatMap((text, index) =>
    [...(/;.*/.exec(text)?.[0] ?? '').matchAll(CLAIM)].map(([claim, name, value]) => ({
      address: lines.find(({ line }) => line === index + 1)?.address,
      text: `line ${index + 1}: ${claim}`,
      name: name!,
      value: value!,
      found: undefined as number | undefined,
    })),
  );

  const here = () => ((cpu.getRegisters().pbr ?? 0) << 16) | cpu.pc;
  const mnemonics = new Set<string>();
  let ended = false;
  for (let steps = 0; !ended && steps < MAX_STEPS; steps++) {
    const address = here();
    const opcode = memory.get(address) ?? 0;
    const { mnemonic, flow } = variant.opcodes[opcode]!;
    const run = { cpu, memory, opcode, cycles: cpu.step() };
    for (const claim of claims)
      if (claim.address === address) claim.found = measure(claim.name, claim.value, run);
    mnemonics.add(mnemonic);
    ended = cpu.status !== 'running' || (here() === address && flow !== 'repeat');
  }

  const faults = claims
    .filter(({ value, found }) => found !== Number(value.replace('$', '0x')))
    .map(
      ({ text, found }) =>
        `${text} ${found === undefined ? 'is never reached' : `is $${found.toString(16)}`}`,
    );
  return { claims: claims.length, faults: ended ? faults : ['it never ends'], mnemonics };
}
