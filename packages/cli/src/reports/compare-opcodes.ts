import type { Example, OpcodeComparison } from '@cpu65/conformance';
import { colors, printableLines } from '../output.js';
import { counted, dollars, flagLetters } from './text.js';

/** Each opcode that differs, with its reasons, each over the starting state that shows it. */
export function opcodesText(cpus: readonly [string, string], opcodes: readonly OpcodeComparison[]): string {
  const verdict =
    opcodes.length > 0 ? `differ in ${counted(opcodes.length, 'opcode')}` : 'differ in no opcode';
  return [...opcodes.map(opcodeText), printableLines(`${cpus[0]} and ${cpus[1]} ${verdict}\n`)].join('\n');
}

function opcodeText({ opcode, meanings, differences }: OpcodeComparison): string {
  const states = differences.map(({ example }) => exampleText(example));
  const lines = differences.flatMap(({ aspect, reason }, index) => [
    `  ${`${aspect}:`.padEnd(9)}${printableLines(reason)}`,
    // Neighbours that share an example show it once, under the last of them.
    ...(states[index] === states[index + 1]
      ? []
      : [colors.dim(`           from ${printableLines(states[index]!)}`)]),
  ]);
  const title = `${dollars(opcode, 2)}  ${[...new Set(meanings)].join(' / ')}`;
  return `${colors.bold(printableLines(title))}\n${lines.join('\n')}\n`;
}

function exampleText({ instruction, registers, memory }: Example): string {
  const { p, pc, ...others } = registers;
  const values = Object.entries(others).map(([name, value]) => `${name.toUpperCase()}=${dollars(value, 2)}`);
  const bytes = memory.map(([address, value]) => `${dollars(address, 4)}=${dollars(value, 2)}`);
  const flags = `P=${dollars(p, 2)} (${flagLetters(registers)})`;
  return `${instruction} at ${dollars(pc, 4)}; ${values.join(' ')} ${flags}; ${bytes.join(' ')}`;
}
