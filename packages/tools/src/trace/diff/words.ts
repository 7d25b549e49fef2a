const TAB = 0x09;
const SPACE = 0x20;
const NO_BREAK_SPACE = 0xa0;
const COLON = 0x3a;
const DOLLAR = 0x24;
const LOWER_CASE_BIT = 0x20;
const MAX_KEY_LENGTH = 5;

const isSpace = (code: number): boolean => code === SPACE || code === TAB || code === NO_BREAK_SPACE;

/** A number for a key's letters in either case, so that keys can be looked up without making strings. */
export function keyCode(text: string, start = 0, end = text.length): number {
  if (end - start > MAX_KEY_LENGTH) return 0;
  let code = 0;
  for (let i = start; i < end; i++) {
    const letter = (text.charCodeAt(i) | LOWER_CASE_BIT) - 0x60;
    if (letter < 1 || letter > 26) return 0;
    code = (code << 5) | letter;
  }
  return code;
}

/** Walks through the words of a line. Logs have tens of millions of lines, so it reads them where they lie. */
export class Words {
  /** Where the present word starts. */
  start: number;
  private end: number;
  private colon = -1;

  constructor(
    private readonly line: string,
    start: number,
    private readonly limit: number,
  ) {
    this.start = this.end = start;
  }

  get length(): number {
    return this.end - this.start;
  }

  get text(): string {
    return this.line.slice(this.start, this.end);
  }

  /** Moves to the next word, if there is one. */
  next(): boolean {
    const { line, limit } = this;
    let at = this.end;
    while (at < limit && isSpace(line.charCodeAt(at))) at++;
    this.start = at;
    this.colon = -1;
    for (let code; at < limit && !isSpace((code = line.charCodeAt(at))); at++) {
      if (code === COLON && this.colon < 0) this.colon = at;
    }
    this.end = at;
    return at > this.start;
  }

  /** At `KEY:value` or `KEY: value`, gives the key's code and makes the value the present word. */
  takeKey(): number | undefined {
    if (this.colon < 0) return undefined;
    const key = keyCode(this.line, this.start, this.colon);
    this.start = this.colon + 1;
    if (this.length === 0) this.next();
    return key;
  }

  /** The word's value, or NaN if it is not 1 to `maxDigits` digits in that base. Hexadecimal may start with `$`. */
  value(base: 10 | 16, maxDigits: number): number {
    const { line, end } = this;
    const start = base === 16 && line.charCodeAt(this.start) === DOLLAR ? this.start + 1 : this.start;
    if (end <= start || end - start > maxDigits) return NaN;
    let value = 0;
    for (let i = start; i < end; i++) {
      const code = line.charCodeAt(i);
      const digit = code < COLON ? code - 0x30 : code > 0x40 ? (code | LOWER_CASE_BIT) - 0x57 : -1;
      if (digit < 0 || digit >= base) return NaN;
      value = value * base + digit;
    }
    return value;
  }

  /** The bytes, such as `A9` or `$A9`, from the present word on. `next` then goes to the word after them. */
  takeBytes(): number[] | undefined {
    let bytes: number[] | undefined;
    for (let byte; this.length >= 2 && (byte = this.value(16, 2)) >= 0; this.next())
      (bytes ??= []).push(byte);
    this.end = this.start;
    return bytes;
  }
}
