import { Cpu65Error, hex, type Variant, type Widths } from '@cpu65/core';
import { variants } from '@cpu65/core/container';
import {
  disassemble,
  formatListing,
  formatSource,
  type DisassembleOptions,
  type Instruction,
  type Program,
  type Segment,
} from '@cpu65/tools';
import { Option, type Command } from 'commander';
import { checkAddress, parseAddress, parseCount, resolveAddress } from '../arguments.js';
import { loadContainer } from '../container.js';
import { print } from '../output.js';
import { collectFiles, loadProgram, loadSymbols } from '../program-files.js';
import type { Subcommand } from '../subcommand.js';

interface Options {
  cpu?: string;
  format?: string;
  at?: number;
  from?: string;
  count?: number;
  symbols?: readonly string[];
  a16?: boolean;
  i16?: boolean;
  emulation?: boolean;
  source?: boolean;
  json?: boolean;
}

export default {
  description: 'List the instructions in a program, or turn it back into source',
  examples: [
    'cpu65 disasm rom.bin --cpu 65c02 --at 0xc000',
    'cpu65 disasm game.sfc --symbols game.sym --from nmi --count 20 --a16 --i16',
    'cpu65 disasm rom.bin --at 0xc000 --source > rom.s',
  ],
  define(command) {
    command
      .argument('<file>', 'a program in any format that run takes')
      .option('--cpu <id>', "the variant (default: the file's, then 6502)")
      .option('--format <id>', 'how to read the file (default: by its content)')
      .option('--at <address>', "a raw image's load address; in any other file, where to start", parseAddress)
      .option('--from <address>', 'where to start: an address or a symbol')
      .option('--count <n>', 'stop after this many instructions', parseCount)
      .option('--symbols <file>', 'a symbol file whose names to show; may be repeated', collectFiles)
      .option('--a16', 'start with a 16-bit accumulator (M = 0)')
      .option('--i16', 'start with 16-bit index registers (X = 0)')
      .addOption(
        new Option('--emulation', 'start in emulation mode (E = 1), not native').conflicts(['a16', 'i16']),
      )
      .option('--source', 'print source that cpu65 asm and ca65 turn back into the same bytes')
      .addOption(
        new Option('--json', 'print an array with an object for each instruction').conflicts('source'),
      )
      .action(run);
  },
} satisfies Subcommand;

async function run(file: string, options: Options, command: Command): Promise<void> {
  const { cpu, at, format, count } = options;
  const container = await loadContainer(command);
  const asked = cpu === undefined ? undefined : variants.find(container, cpu);
  if (asked) checkAddress('--at', at, asked);
  const program = loadProgram(file, container, { at, format, variant: asked });
  const variant = asked ?? variants.find(container, program.cpu ?? '6502');
  const symbols = loadSymbols(options.symbols, container, program);
  const segments = segmentsFrom(
    resolveAddress('--from', options.from, variant, symbols) ?? at,
    program,
    file,
  );
  const parts = disassembleEach(
    segments.flatMap((segment) => splitAt(program.entry, segment)),
    variant,
    {
      count,
      symbols,
      widths: startingWidths(options, variant),
    },
  );

  if (options.source) print(formatSource([...parts].flat(), variant, { symbols }));
  else if (options.json) printEach(parts, (part) => part.map(jsonLine).join(',\n'), ['[\n', ',\n', '\n]\n']);
  else printEach(parts, (part) => formatListing(part, variant, { symbols }), ['', '\n', '']);
}

function startingWidths({ a16, i16, emulation }: Options, variant: Variant): Partial<Widths> {
  if ((a16 || i16) && variant.widths.length === 1) {
    throw new Cpu65Error(`${a16 ? '--a16' : '--i16'}: the ${variant.id} has no 16-bit registers`);
  }
  return { m: a16 ? 16 : 8, x: i16 ? 16 : 8, emulation };
}

/** The program from `start` on, with each byte of a cartridge once. A start in a mirror gives only that bank. */
function segmentsFrom(start: number | undefined, { segments, banks = [] }: Program, file: string): Segment[] {
  const all: Segment[] = [...segments, ...banks.filter(({ mirror }) => !mirror)];
  if (start === undefined) return all;
  const first = [...all, ...banks].find(
    ({ address, bytes }) => start >= address && start < address + bytes.length,
  );
  if (!first) {
    const hint = `its first byte is at $${hex(all[0]?.address ?? 0, 4)}`;
    throw new Cpu65Error(`${file}: the program has nothing at $${hex(start, 4)}; ${hint}`);
  }
  const rest = all.includes(first) ? all.slice(all.indexOf(first) + 1) : [];
  return [{ address: start, bytes: first.bytes.subarray(start - first.address) }, ...rest];
}

/** Data before the entry, such as a PRG's line of BASIC, must not take the first instruction for an operand. */
function splitAt(entry: number | undefined, { address, bytes }: Segment): Segment[] {
  const offset = (entry ?? address) - address;
  if (offset <= 0 || offset >= bytes.length) return [{ address, bytes }];
  return [
    { address, bytes: bytes.subarray(0, offset) },
    { address: address + offset, bytes: bytes.subarray(offset) },
  ];
}

/** A segment at a time, so that the listing of a large cartridge starts at once and is never held whole. */
function* disassembleEach(
  segments: readonly Segment[],
  variant: Variant,
  { count = Infinity, ...options }: DisassembleOptions,
): Generator<Instruction[]> {
  for (const { address, bytes } of segments) {
    if (count === 0) return;
    const part = disassemble(bytes, variant, { ...options, at: address, count });
    count -= part.length;
    yield part;
  }
}

function printEach(
  parts: Iterable<Instruction[]>,
  toText: (part: Instruction[]) => string,
  [opening, separator, closing]: readonly [string, string, string],
): void {
  print(opening);
  let isFirst = true;
  for (const part of parts) {
    print((isFirst ? '' : separator) + toText(part));
    isFirst = false;
  }
  print(closing);
}

function jsonLine({ info, ...instruction }: Instruction): string {
  return JSON.stringify({ ...instruction, mode: info.mode.name, flow: info.flow, standing: info.standing });
}
