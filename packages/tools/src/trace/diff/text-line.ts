import { Cpu65Error } from '@cpu65/core';
import { quoted } from '../../text/printable.js';
import { BREAK_AND_UNUSED, readFlagLetters } from '../flags.js';
import type { LogEntry } from './log-entry.js';
import { keyCode, Words } from './words.js';

/** Ten times the longest that an emulator writes. */
const MAX_LINE_LENGTH = 2000;

/** Two fields, so that ca65's `a:` in an operand is not taken for the accumulator. */
const FIRST_REGISTERS = /\bA:\S{1,8}\s+X:/i;
const ADDRESS = /^\$?(?:([\dA-F]{2})[:/]?)?([\dA-F]{4}):?$/i;
const LINE_AND_DOT = /(-?\d+)\s*,\s*(\d+)/y;
const COMMENT = /^\s*(?:[;#]|\/\/)/;
/** The SNES's sound CPU also has A, X and Y, and emulators log it into the same file. */
const SOUND_CPU = /\bYA:|[\s:]nvpbhizc\b|^\s*(?:\.\.|(?:APU|SMP|SPC)\s+[\dA-F]{4}\s)/i;
const STARTS_AS_INSTRUCTION = /^\s*(?:CPU\s+)?\$?(?=[A-F]{0,5}\d)(?:[\dA-F]{2}:?)?[\dA-F]{4}(?:\s|$)/i;

/** What each key in a log stands for. Others are passed over. */
const KEYS = {
  A: 'a',
  X: 'x',
  Y: 'y',
  S: 's',
  SP: 's',
  D: 'd',
  DP: 'd',
  B: 'dbr',
  DB: 'dbr',
  DBR: 'dbr',
  P: 'p',
  E: 'e',
  BC: 'bytes',
  CYC: 'cyclesOrDot',
  CYCLE: 'cycles',
  SL: 'v',
  V: 'v',
  H: 'h',
  PPU: 'lineAndDot',
} as const;

const KEYS_BY_CODE = new Map(Object.entries(KEYS).map(([name, field]) => [keyCode(name), { name, field }]));

/** Reads the lines of one nestest, bsnes-plus, ares or Mesen2 log by their fields, whatever the columns. */
export class TextLineReader {
  /** Whether `CYC:` is a video dot. Only padding may tell, and a large value has none, so the first line decides. */
  private cycIsDot: boolean | undefined;
  private hasBegun = false;

  read(line: string): LogEntry | undefined {
    if (COMMENT.test(line) || SOUND_CPU.test(line)) return undefined;
    const start = line.search(FIRST_REGISTERS);
    if (start < 0) {
      // A heading may start with a year or a chip's number, which looks like an address.
      if (this.hasBegun && STARTS_AS_INSTRUCTION.test(line))
        throw new Cpu65Error('the line has no registers (A:.. X:..)');
      return undefined;
    }
    if (line.length > MAX_LINE_LENGTH)
      throw new Cpu65Error(`the line is longer than ${MAX_LINE_LENGTH} characters`);
    this.hasBegun = true;
    this.cycIsDot ??= /\bSL:|\bCYC:\s/i.test(line) && !/\bPPU:/i.test(line);
    const entry: LogEntry = { bits: 8 };
    for (const words = new Words(line, start, line.length); words.next();) this.readField(words, line, entry);
    if (entry.d !== undefined || entry.dbr !== undefined) entry.bits = 16;
    if (entry.bits === 8) entry.e = undefined;
    readAddressAndBytes(new Words(line, 0, start), entry);
    return entry;
  }

  private readField(words: Words, line: string, entry: LogEntry): void {
    const code = words.takeKey();
    if (code === undefined) return readBareFlags(words, entry);
    const key = KEYS_BY_CODE.get(code);
    if (!key) return;
    switch (key.field) {
      case 'p':
        readStatus(words, entry);
        break;
      case 'bytes':
        entry.bytes = words.takeBytes();
        break;
      case 'lineAndDot': {
        LINE_AND_DOT.lastIndex = words.start;
        const match = LINE_AND_DOT.exec(line);
        if (match) [entry.v, entry.h] = [Number(match[1]), Number(match[2])];
        break;
      }
      case 'cyclesOrDot':
        entry[this.cycIsDot ? 'dot' : 'cycles'] = counter(key.name, words);
        break;
      case 'cycles':
      case 'v':
      case 'h':
        entry[key.field] = counter(key.name, words);
        break;
      default:
        entry[key.field] = register(key.name, words);
        if (key.field === 'a' && words.length > '$00'.length) entry.bits = 16;
    }
  }
}

function register(key: string, words: Words): number {
  const value = words.value(16, 4);
  if (value >= 0) return value;
  throw badValue(key, words, "not a register's value in hexadecimal");
}

function counter(key: string, words: Words): number {
  const value = words.value(10, 15);
  if (value >= 0) return value;
  // The NES's line before the first.
  if (words.text === '-1') return -1;
  throw badValue(key, words, 'not a number');
}

function badValue(key: string, { text }: Words, complaint: string): Cpu65Error {
  return new Cpu65Error(
    text === '' ? `the line is cut off after ${key}:` : `${key} is ${quoted(text)}, ${complaint}`,
  );
}

function readStatus(words: Words, entry: LogEntry): void {
  const { text } = words;
  // Snes9x puts E in front of the letters.
  const withE = text.length === 9 && /^[e.]/i.test(text);
  const byte = text.length < 2 ? NaN : words.value(16, 2);
  entry.p = byte >= 0 ? byte : readFlagLetters(withE ? text.slice(1) : text);
  if (entry.p === undefined) throw badValue('P', words, 'neither a byte nor eight flag letters');
  if (withE) entry.e = text.startsWith('E') ? 1 : 0;
  else if (showsEmulation(text)) entry.e = 1;
}

/** bsnes and ares write the flags with no key, and always show E in them. */
function readBareFlags(words: Words, entry: LogEntry): void {
  if (words.length !== 8 || entry.p !== undefined) return;
  const { text } = words;
  const p = readFlagLetters(text);
  if (p === undefined) return;
  entry.p = showsEmulation(text) ? p | BREAK_AND_UNUSED : p;
  entry.e ??= showsEmulation(text) ? 1 : 0;
}

function showsEmulation(flags: string): boolean {
  return flags.length === 8 && (flags[2] === '1' || flags[3] === 'B' || flags[3] === 'b');
}

function readAddressAndBytes(words: Words, entry: LogEntry): void {
  words.next();
  if (words.length === 3 && words.text.toUpperCase() === 'CPU') words.next();
  entry.pc = addressIn(words.text, entry.bits);
  words.next();
  entry.bytes ??= words.takeBytes();
}

/** Nothing, if the word is a label. */
function addressIn(word: string, bits: 8 | 16): number | undefined {
  const match = ADDRESS.exec(word);
  if (!match && /^\$?\d/.test(word)) throw new Cpu65Error(`${quoted(word)} is not an address or a label`);
  if (!match) return undefined;
  // A label may be spelt in hexadecimal digits, as `Facade` is; no emulator mixes the cases of an address.
  const mayBeLabel = /^[A-F]+:?$/i.test(word);
  if (mayBeLabel && (/[a-f][A-F]|[A-F][a-f]/.test(word) || (bits === 16 && !match[1]))) return undefined;
  return parseInt((match[1] ?? '') + match[2], 16);
}
