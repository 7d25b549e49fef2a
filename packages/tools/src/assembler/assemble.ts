import type { Variant, Widths } from '@cpu65/core';
import { addressText, littleEndian } from '../address.js';
import { family, resolveVariant } from '../family.js';
import { FileError } from '../file-error.js';
import { byteAt, type Program, type Segment } from '../program.js';
import type { SymbolTable } from '../symbols/symbol-table.js';
import { splitLines } from '../text/lines.js';
import { widthsOn } from '../widths.js';
import { ErrorLog } from './assembly-error.js';
import type { AssemblerState, LineContext } from './context.js';
import { assembleDirective, DIRECTIVE } from './directives.js';
import { parseExpression } from './expression-parser.js';
import { evaluate, type Definition } from './expression.js';
import { registersOf } from './instruction-set.js';
import { assembleInstruction } from './instruction.js';
import { Output } from './output.js';
import { symbolTableOf } from './scope.js';
import { declareNames, type Statement } from './statement.js';

/** The first address above the direct page and the stack. */
const DEFAULT_ORIGIN = 0x0200;
const RESET_VECTOR = 0xfffc;

/** Settings for {@link assemble}. */
export interface AssembleOptions {
  /** What error messages call the source. */
  readonly file?: string;
  /** Where the bytes before any `.org` go. The default is `$0200`. */
  readonly at?: number;
  /** The register widths before any `.a16` or `.i16`. The default is 8 bits. */
  readonly widths?: Partial<Widths>;
  /** The variants that `.setcpu` and error messages can name. The default is the six built in. */
  readonly variants?: readonly Variant[];
}

/** Where the bytes of one line of source went. */
export interface AssembledLine {
  /** Counted from 1. */
  readonly line: number;
  readonly address: number;
  readonly size: number;
  /** False for data. */
  readonly isInstruction: boolean;
}

/** Assembled source, ready to load. */
export interface Assembly extends Program {
  /** What ca65 would write: every byte in the order of the source, with no padding at a `.org`. */
  readonly bytes: Uint8Array;
  /** The reset vector if the source sets it, and otherwise the first instruction. */
  readonly entry: number;
  /** The labels and constants. */
  readonly symbols: SymbolTable;
  /** The lines that gave bytes. */
  readonly lines: readonly AssembledLine[];
}

/**
 * Assembles source in a subset of ca65's syntax.
 *
 * @param variant - The CPU until a `.setcpu` names another: a variant, or its id.
 * @throws {@link AssemblyError} with the line, column and cause of each fault.
 * @example
 * ```ts
 * import { assemble } from '@cpu65/tools';
 *
 * const { bytes, symbols } = assemble('.org $8000\nloop: dex\n bne loop', '6502');
 * console.log(bytes, symbols.addressOf('loop'));
 * ```
 */
export function assemble(source: string, variant: Variant | string, options: AssembleOptions = {}): Assembly {
  const state = initialState(variant, options);
  const { output } = state;
  const start = output.address;
  const log = new ErrorLog();
  const statements = declareNames(splitLines(source), options.file, log);
  const lines: AssembledLine[] = [];
  for (const statement of statements) log.attempt(() => lines.push(...assembleStatement(statement, state)));

  const definitions = statements.flatMap(({ labels, constant }) =>
    constant ? [...labels, constant] : labels,
  );
  for (const definition of definitions) log.attempt(() => settle(definition));
  output.resolve(log);
  log.throwIfAny();

  const { bytes, segments } = output.contents();
  const first = lines.find(({ isInstruction }) => isInstruction) ?? lines[0];
  return {
    format: 'source',
    bytes,
    segments,
    entry: resetVector(segments) ?? first?.address ?? start,
    ...(state.requested && { cpu: state.requested.id }),
    symbols: symbolTableOf(definitions),
    lines,
  };
}

function initialState(chosen: Variant | string, options: AssembleOptions): AssemblerState {
  const { at = DEFAULT_ORIGIN, variants: known = family, file } = options;
  const variant = resolveVariant(chosen, known);
  if (!Number.isInteger(at) || at < 0) throw new FileError(`${at} is not an address`, { file });
  const variants = [variant, ...known.filter(({ id }) => id !== variant.id)];
  const widths = widthsOn(variant, options.widths);
  return {
    output: new Output(at),
    variant,
    variants,
    registers: registersOf(variants),
    widths,
    smart: false,
  };
}

/** The second pass, for one line. Returns where its bytes went, if it has any. */
function assembleStatement(
  { cursor, labels, constant, scope }: Statement,
  state: AssemblerState,
): AssembledLine[] {
  const { output } = state;
  const { address, size: sizeBefore } = output;
  const { place } = cursor;
  const line: LineContext = {
    state,
    cursor,
    expression: () => parseExpression(cursor, scope, output.address),
  };
  const isInstruction = !cursor.sees(DIRECTIVE);
  for (const label of labels) label.value = BigInt(address);

  if (constant) {
    // Should this line have a fault, the lines that use the constant are not to be blamed as well.
    constant.expression = { terms: [0n], place };
    constant.expression = line.expression();
    settle(constant);
  } else if (!cursor.atEnd) {
    (isInstruction ? assembleInstruction : assembleDirective)(line);
  }
  cursor.expectEnd();

  const size = output.size - sizeBefore;
  if (size === 0) return [];
  const end = 2 ** state.variant.addressBits;
  if (address + size > end) {
    throw new FileError(
      `this runs past ${addressText(end - 1)}, the ${state.variant.id}'s last address`,
      place,
    );
  }
  return [{ line: cursor.line, address, size, isInstruction }];
}

/** Gives a constant its value if it can have one yet. */
function settle(definition: Definition): void {
  evaluate({ terms: [definition], place: definition.place });
}

/** A vector of zero is only the padding of a `.res`. */
function resetVector(segments: readonly Segment[]): number | undefined {
  const [low, high] = [byteAt(segments, RESET_VECTOR), byteAt(segments, RESET_VECTOR + 1)];
  return low === undefined || high === undefined ? undefined : littleEndian([low, high]) || undefined;
}
