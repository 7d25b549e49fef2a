import type { Width } from '@cpu65/core';
import { addressText } from '../address.js';
import { CA65_CPUS } from '../ca65.js';
import { FileError, type FilePlace } from '../file-error.js';
import { findByName, unknownName } from '../named.js';
import { quoted } from '../text/printable.js';
import type { LineContext } from './context.js';
import type { Cursor } from './cursor.js';
import { asciiCodes } from './expression-parser.js';
import { evaluateNow } from './expression.js';
import { dataEncoder, valueText, type Encoder } from './output.js';

type Directive = (line: LineContext, place: FilePlace) => void;

const STRING = /"[^"]*"/y;
const QUOTE = /"/y;

function stringLiteral(cursor: Cursor): string {
  const literal = cursor.take(STRING);
  if (literal) return literal;
  if (cursor.sees(QUOTE)) throw new FileError('the string has no closing quotation mark', cursor.place);
  return cursor.failExpecting('a string in quotation marks');
}

function list(item: Directive): Directive {
  return (line, place) => {
    do item(line, place);
    while (line.cursor.accept(','));
  };
}

function data(size: number, encode?: Encoder): Directive {
  return (line) => line.state.output.field(size, line.expression(), encode);
}

const text: Directive = ({ cursor, state }) => {
  const { place } = cursor;
  for (const code of asciiCodes(stringLiteral(cursor), place)) state.output.fill(code, 1, place);
};

const byteOrText: Directive = (line, place) => (line.cursor.sees(QUOTE) ? text : data(1))(line, place);

const terminatedText: Directive = (line, place) => {
  list(text)(line, place);
  line.state.output.fill(0, 1, place);
};

const highByteFirst: Encoder = (value, place) => {
  const word = dataEncoder(2)(value, place);
  return (word << 8) | ((word >> 8) & 0xff);
};

/** A 65816's vectors and jump tables hold only the offset within a bank. */
const offsetInBank: Directive = (line, place) =>
  data(2, line.state.variant.addressBits > 16 ? (value) => value & 0xffff : undefined)(line, place);

const origin: Directive = (line) => {
  const expression = line.expression();
  const address = evaluateNow(expression);
  const { id, addressBits } = line.state.variant;
  if (address < 0 || address >= 2 ** addressBits) {
    const last = addressText(2 ** addressBits - 1);
    throw new FileError(
      `${valueText(address)} is outside the ${id}'s memory, $0000-${last}`,
      expression.place,
    );
  }
  line.state.output.moveTo(address);
};

const reserve: Directive = (line) => {
  const size = line.expression();
  const count = evaluateNow(size);
  if (count < 0) throw new FileError(`cannot reserve ${count} bytes`, size.place);
  const filler = line.cursor.accept(',') ? line.expression() : undefined;
  line.state.output.fill(filler ? dataEncoder(1)(evaluateNow(filler), filler.place) : 0, count, size.place);
};

function width(register: 'm' | 'x', bits: Width): Directive {
  return ({ state }, place) => {
    if (!state.variant.widths.some((widths) => widths[register] === bits)) {
      throw new FileError(`the ${state.variant.id} has no ${bits}-bit registers`, place);
    }
    state.widths = { ...state.widths, [register]: bits };
  };
}

const smart: Directive = ({ cursor, state }) => {
  state.smart = !/-|off/i.test(cursor.take(/[-+]|(on|off)\b/iy) ?? '');
};

function selectCpu(name: string): Directive {
  return ({ state }, place) => {
    const id = CA65_CPUS.find((cpu) => cpu.name === name.toUpperCase())?.variant ?? name;
    const variant = findByName(state.variants, id);
    if (!variant) throw new FileError(unknownName('CPU', name, state.variants), place);
    state.variant = state.requested = variant;
  };
}

const setCpu: Directive = (line) => {
  const { place } = line.cursor;
  selectCpu(line.cursor.take(/\w+/y) ?? stringLiteral(line.cursor).slice(1, -1))(line, place);
};

const segment: Directive = ({ cursor }, place) => {
  if (stringLiteral(cursor).toUpperCase() === '"CODE"') return;
  throw new FileError('there is no linker, so "CODE" is the only segment; place code with .org', place);
};

const nothing: Directive = () => {};

const DIRECTIVES = new Map<string, Directive>([
  ['.org', origin],
  ['*=', origin],
  ['.byte', list(byteOrText)],
  ['.byt', list(byteOrText)],
  ['.asciiz', terminatedText],
  ['.word', list(data(2))],
  ['.addr', list(offsetInBank)],
  ['.dbyt', list(data(2, highByteFirst))],
  ['.faraddr', list(data(3))],
  ['.dword', list(data(4))],
  ['.lobytes', list(data(1, (value) => value))],
  ['.hibytes', list(data(1, (value) => value >> 8))],
  ['.bankbytes', list(data(1, (value) => value >> 16))],
  ['.res', reserve],
  ['.a8', width('m', 8)],
  ['.a16', width('m', 16)],
  ['.i8', width('x', 8)],
  ['.i16', width('x', 16)],
  ['.smart', smart],
  ['.setcpu', setCpu],
  ...CA65_CPUS.flatMap(({ name, shorthand }) => (shorthand ? [[shorthand, selectCpu(name)] as const] : [])),
  ['.segment', segment],
  ['.code', nothing],
  // The first pass has already left out the lines after it.
  ['.end', nothing],
]);

export const DIRECTIVE = /\.\w+|\*\s*=/y;

/** Carries out the directive at the cursor. */
export function assembleDirective(line: LineContext): void {
  const { place } = line.cursor;
  const name = line.cursor.take(DIRECTIVE)!;
  const directive = DIRECTIVES.get(name.toLowerCase().replace(/\s/g, ''));
  if (!directive) {
    throw new FileError(
      `unknown directive ${quoted(name)}; this subset of ca65 has no macros or linker`,
      place,
    );
  }
  directive(line, place);
}
