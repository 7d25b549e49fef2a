import { Cpu65Error, type Bus, type Variant, type Widths } from '@cpu65/core';
import type { SymbolTable } from '../symbols/symbol-table.js';
import { resolveVariant } from '../variant-tables.js';
import { widthsOn } from '../widths.js';
import { Disassembly } from './disassembly.js';
import { describe, type Instruction } from './instruction.js';
import { namesIn } from './names.js';
import { checkRange, decodeAt, sweep } from './sweep.js';

/** Settings for {@link decodeInstruction}. */
export interface DecodeOptions {
  /** The 65816's M, X and E. The default is 8-bit registers in native mode, so that a REP takes effect. */
  readonly widths?: Partial<Widths>;
  /** Names to show in place of addresses. */
  readonly symbols?: SymbolTable;
  /** The 65816's D, from which a direct address is counted to find its name. The default is 0. */
  readonly directPage?: number;
}

/** Settings for {@link disassemble}. */
export interface DisassembleOptions extends DecodeOptions {
  /** The address of the first instruction. The default is 0. */
  readonly at?: number;
  /** The most instructions to decode. The default is all of an array, and one from a bus. */
  readonly count?: number;
  /**
   * Follows the code from the first byte and from any vectors, and leaves out what it does not reach. It needs
   * bytes, not a bus. {@link Disassembly} gives the data and the labels too.
   */
  readonly follow?: boolean;
}

/**
 * Decodes the instruction at `address` of a bus or machine. It only ever calls `peek`, so it has no side effects.
 *
 * @param variant - A variant, or the id of one that is built in.
 */
export function decodeInstruction(
  memory: Pick<Bus, 'peek'>,
  address: number,
  variant: Variant | string,
  options: DecodeOptions = {},
): Instruction {
  const chip = resolveVariant(variant);
  const start = { offset: 0, address, widths: widthsOn(chip, options.widths), d: directPageIn(options) };
  return describe(decodeAt(peekAt(memory), chip, start), namesIn(options.symbols));
}

/**
 * Decodes one instruction after another, following the 65816's widths through REP, SEP and XCE, and its D.
 *
 * @param code - Bytes of which the first is at `options.at`, or a bus or machine to `peek` at from there.
 * @param variant - A variant, or the id of one that is built in.
 * @example
 * ```ts
 * import { disassemble } from '@cpu65/tools';
 *
 * const code = Uint8Array.of(0xc2, 0x20, 0xa9, 0x34, 0x12);
 * for (const { text } of disassemble(code, '65816', { at: 0x8000 })) console.log(text);
 * ```
 */
export function disassemble(
  code: Uint8Array | readonly number[] | Pick<Bus, 'peek'>,
  variant: Variant | string,
  options: DisassembleOptions = {},
): Instruction[] {
  const chip = resolveVariant(variant);
  const isArray = 'length' in code;
  const { at = 0, count = isArray ? Infinity : 1, symbols, widths, follow } = options;
  checkRange(at, isArray ? code.length : 1, chip);
  const start = { at, widths, directPage: directPageIn(options) };
  if (follow && !isArray)
    throw new Cpu65Error('follow needs bytes: on a bus, nothing tells where a program ends');

  const instructions: Instruction[] = [];
  if (!(count > 0)) return instructions;
  const lines =
    follow && isArray
      ? new Disassembly(
          { format: 'raw', segments: [{ address: at, bytes: Uint8Array.from(code) }], entry: at },
          chip,
          { symbols, widths: widths ?? {} },
        ).lines()
      : sweep(isArray ? code : peekAt(code), chip, start, namesIn(symbols));
  for (const line of lines) if (!('data' in line) && instructions.push(line) >= count) break;
  return instructions;
}

function peekAt(memory: Pick<Bus, 'peek'>): (address: number) => number {
  if (!memory.peek)
    throw new Cpu65Error('cannot disassemble from a bus with no peek: a read may have side effects');
  return (address) => memory.peek!(address) & 0xff;
}

function directPageIn({ directPage = 0 }: DecodeOptions): number {
  if (directPage !== (directPage & 0xffff))
    throw new Cpu65Error(`directPage must be 0 to $FFFF, and not ${directPage}`);
  return directPage;
}
