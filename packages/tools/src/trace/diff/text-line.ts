import { Cpu65Error } from '@cpu65/core';
import { quoted } from '../../text/printable.js';
import { BREAK_AND_UNUSED, readFlagLetters } from '../flags.js';
import type { LogEntry } from './log-entry.js';

/** Ten times the longest that an emulator writes. */
const MAX_LINE_LENGTH = 2000;

/** Two fields, so that ca65's `a:` in an operand is not taken for the accumulator. */
const FIRST_REGISTERS = /\bA:\S{1,8}\s+X:/i;
/** `KEY:value`, where only numbers are padded; nestest's `line,dot` after `PPU:`; or a word of bare flags. */
const FIELD = /\b([A-Z]{1,5}):(?:\s*(\d+)\s*,\s*(\d+)|\s*([^\s:]+)(?!\S))|(?<!\S)([A-Z.01-]{8})(?!\S)/gi;
const ADDRESS = /^\$?(?:([\dA-F]{2})[:/]?)?([\dA-F]{4}):?$/i;
const BYTE = /^\$?[\dA-F]{2}$/i;
const HEX = /^\$?[\dA-F]{1,4}$/i;
const COMMENT = /^\s*(?:[;#]|\/\/)/;
/** The SNES's sound CPU also has A, X and Y, and emulators log it into the same file. */
const SOUND_CPU = /\bYA:|[\s:]nvpbhizc\b|^\s*(?:\.\.|(?:APU|SMP|SPC)\s+[\dA-F]{4}\s)/i;
const STARTS_AS_INSTRUCTION = /^\s*(?:CPU\s+)?\$?(?=[A-F]{0,5}\d)(?:[\dA-F]{2}:?)?[\dA-F]{4}(?:\s|$)/i;

const REGISTER_KEYS = new Map<string, 'a' | 'x' | 'y' | 's' | 'd' | 'dbr' | 'e'>([
  ['A', 'a'],
  ['X', 'x'],
  ['Y', 'y'],
  ['S', 's'],
  ['SP', 's'],
  ['D', 'd'],
  ['DP', 'd'],
  ['B', 'dbr'],
  ['DB', 'dbr'],
  ['DBR', 'dbr'],
  ['E', 'e'],
]);

const COUNTER_KEYS = new Map<string, 'cycles' | 'v' | 'h'>([
  ['CYC', 'cycles'],
  ['CYCLE', 'cycles'],
  ['SL', 'v'],
  ['V', 'v'],
  ['H', 'h'],
]);

/** Reads the lines of one nestest, bsnes-plus, ares or Mesen2 log by their fields, whatever the columns. */
export class TextLineReader {
  /** Whether `CYC:` is a video dot. Only padding may tell, and a large value has none, so the first line decides. */
  private cycIsDot: boolean | undefined;

  read(line: string): LogEntry | undefined {
    if (COMMENT.test(line) || SOUND_CPU.test(line)) return undefined;
    const start = line.search(FIRST_REGISTERS);
    if (start < 0) {
      if (STARTS_AS_INSTRUCTION.test(line)) throw new Cpu65Error('the line has no registers (A:.. X:..)');
      return undefined;
    }
    if (line.length > MAX_LINE_LENGTH)
      throw new Cpu65Error(`the line is longer than ${MAX_LINE_LENGTH} characters`);
    this.cycIsDot ??= /\bSL:|\bCYC:\s/i.test(line) && !/\bPPU:/i.test(line);
    const entry = this.readFields(line, start);
    readAddressAndBytes(line.slice(0, start), entry);
    return entry;
  }

  private readFields(line: string, start: number): LogEntry {
    const entry: LogEntry = { bits: 8 };
    FIELD.lastIndex = start;
    for (let match; (match = FIELD.exec(line));) {
      const [, key, v, h, value, bareFlags] = match;
      if (bareFlags) readBareFlags(bareFlags, entry);
      else if (key === 'BC' || key === 'bc')
        entry.bytes = leadingBytes(wordsOf(line.slice(match.index + 'BC:'.length)));
      else if (value) this.readField(key!.toUpperCase(), value, entry);
      else [entry.v, entry.h] = [Number(v), Number(h)];
    }
    if (entry.d !== undefined || entry.dbr !== undefined) entry.bits = 16;
    if (entry.bits === 8) entry.e = undefined;
    return entry;
  }

  private readField(key: string, value: string, entry: LogEntry): void {
    const register = REGISTER_KEYS.get(key);
    const counter = key === 'CYC' && this.cycIsDot ? 'dot' : COUNTER_KEYS.get(key);
    if (register) {
      entry[register] = hexValue(key, value);
      if (key === 'A' && value.length > 3) entry.bits = 16;
    } else if (counter) {
      if (!/^-?\d{1,15}$/.test(value)) throw new Cpu65Error(`${key} is ${quoted(value)}, not a number`);
      entry[counter] = Number(value);
    } else if (key === 'P') {
      readStatus(value, entry);
    }
  }
}

function hexValue(key: string, text: string): number {
  if (!HEX.test(text))
    throw new Cpu65Error(`${key} is ${quoted(text)}, not a register's value in hexadecimal`);
  return hexNumber(text);
}

function hexNumber(text: string): number {
  return parseInt(text.startsWith('$') ? text.slice(1) : text, 16);
}

function readStatus(text: string, entry: LogEntry): void {
  // Snes9x and its like put E in front of the letters.
  const withE = text.length === 9 && /^[e.]/i.test(text);
  const p = BYTE.test(text) ? hexNumber(text) : readFlagLetters(withE ? text.slice(1) : text);
  if (p === undefined) throw new Cpu65Error(`P is ${quoted(text)}, neither a byte nor eight flag letters`);
  entry.p = p;
  if (withE) entry.e = text.startsWith('E') ? 1 : 0;
  else if (showsEmulation(text)) entry.e = 1;
}

/** bsnes and ares write the flags with no key, and always show E in them. */
function readBareFlags(text: string, entry: LogEntry): void {
  const p = readFlagLetters(text);
  if (p === undefined || entry.p !== undefined) return;
  entry.p = p;
  entry.e ??= showsEmulation(text) ? 1 : 0;
  if (showsEmulation(text)) entry.p |= BREAK_AND_UNUSED;
}

function showsEmulation(flags: string): boolean {
  return flags.length === 8 && (flags[2] === '1' || flags[3] === 'B' || flags[3] === 'b');
}

function readAddressAndBytes(head: string, entry: LogEntry): void {
  const words = wordsOf(head);
  const [first = '', ...rest] = words[0]!.toUpperCase() === 'CPU' ? words.slice(1) : words;
  const [, bank, offset] = ADDRESS.exec(first) ?? [];
  // A label may be spelt in hexadecimal digits, as `Fade` is; no emulator mixes the cases of an address.
  const isLabel =
    /^[A-F]+:?$/i.test(first) && (/[a-f][A-F]|[A-F][a-f]/.test(first) || (entry.bits === 16 && !bank));
  if (offset && !isLabel) entry.pc = parseInt((bank ?? '') + offset, 16);
  else if (/^\$?\d/.test(first)) throw new Cpu65Error(`${quoted(first)} is not an address or a label`);
  entry.bytes ??= leadingBytes(rest);
}

function wordsOf(text: string): string[] {
  return text.trim().split(/\s+/);
}

function leadingBytes(words: readonly string[]): number[] | undefined {
  const end = words.findIndex((word) => !BYTE.test(word));
  const bytes = (end < 0 ? words : words.slice(0, end)).map(hexNumber);
  return bytes.length > 0 ? bytes : undefined;
}
