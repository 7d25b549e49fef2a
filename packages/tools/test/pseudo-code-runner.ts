// Runs the reference's pseudo-code, as its notation page defines it, by rewriting each line as JavaScript.
const FLAGS = ['C', 'Z', 'I', 'D', 'XFlag', 'M', 'V', 'N'];

const REWRITES: [RegExp, string][] = [
  [/\s+;.*/, ''],
  [/^do nothing$/, ''],
  [/^wait for IRQ or NMI$/, 'status ← "waiting"'],
  [/^stop until RESET$/, 'status ← "stopped"'],
  [/^lock up until RESET$/, 'status ← "jammed"'],
  [/(chip|mode) is (not )?(\(.*\)|\w+)/g, 'is($1, "$3", "$2")'],
  [/X flag/g, 'XFlag'],
  [/\$([\dA-F]+)/g, '0x$1'],
  [/^digit (\w) of (\w+) ← (.*)/, '$2 ← withDigit($2, $1, $3)'],
  [/\bdigit (\w) of (\w+)/g, '(($2 >> 4 * $1) & 15)'],
  [/\bbit (\d+) of (\w+)/g, '(($2 >> $1) & 1)'],
  [/ = /g, ' == '],
  [/≠/g, '!='],
  [/≥/g, '>='],
  [/ and /g, ' && '],
  [/ or /g, ' || '],
  [/ ← /, ' = '],
  [/^if (.*):$/, 'if ($1)'],
  [/^else:$/, 'else'],
  [/^for i in 0\.\.(\d):$/, 'for (let i = 0; i <= $1; i++)'],
];

export function compilePseudoCode(text: string) {
  let depth = 0;
  const lines = [...text.split('\n'), ''].map((line) => {
    const change = (line.length - line.trimStart().length) / 4 - depth;
    depth += change;
    const statement = REWRITES.reduce((code, [from, to]) => code.replace(from, to), line.trim());
    return (change > 0 ? '{' : '}'.repeat(-change)) + statement;
  });
  return new Function('scope', `with (scope) {${lines.join('\n')}}`) as (scope: object) => void;
}

export interface State {
  /** A16, X, Y, S, PC, P, DP, DBR, PBR and E, then whatever else the instruction is given. */
  values: Record<string, unknown> & Record<'A16' | 'X' | 'Y' | 'S' | 'PC' | 'P' | 'E', number>;
  /** Where the operand's bytes are, low byte first. There are none if it is the accumulator. */
  operand: readonly number[];
  read(address: number): number;
  write(address: number, value: number): void;
}

/** The names that pseudo-code can use. Only PC and S wrap by themselves: any other value must fit where it is put. */
export function scopeOf({ values, operand, read, write }: State, isWide: boolean) {
  const fitting = (value: unknown, bits: number) => {
    if (Number(value) >>> bits !== 0 || Number.isNaN(Number(value)))
      throw new Error(`${value} does not fit in ${bits} bits`);
    return Number(value);
  };
  const widthBy = (flag: number) => (!isWide || values.P & flag ? 8 : 16);
  const bytes = (mask: number) =>
    new Proxy([], {
      get: (_, at) => read(Number(at) & mask),
      set: (_, at, value) => (write(Number(at) & mask, fitting(value, 8)), true),
    });
  const signed = (bits: number) => (value: number) => (fitting(value, bits) << (32 - bits)) >> (32 - bits);
  const words: Record<string, unknown> = {
    memory: bytes(0xffffff),
    stack: bytes(0xffff),
    signed4: signed(4),
    signed8: signed(8),
    signed16: signed(16),
    low: (value: number) => value & 0xff,
    high: (value: number) => (value >> 8) & 0xff,
    word: (high: number, low: number) => (fitting(high, 8) << 8) | fitting(low, 8),
    long: (bank: number, address: number) => (bank << 16) | address,
    withDigit: (value: number, n: number, digit: number) =>
      (value & ~(15 << (4 * n))) | (fitting(digit, 4) << (4 * n)),
    is: (names: string[], name: string, not: string) => names.includes(name) !== Boolean(not),
    push: (value: number) => (write(values.S, fitting(value, 8)), set('S', values.S - 1)),
    pull: () => (set('S', values.S + 1), read(values.S)),
  };

  function get(name: string): unknown {
    if (FLAGS.includes(name)) return isWide || !/M|X/.test(name) ? (values.P >> FLAGS.indexOf(name)) & 1 : 1;
    if (name === 'operand' && operand.length > 0)
      return operand.reduce((value, at, n) => value | (read(at) << (8 * n)), 0);
    if (name === 'A' || name === 'operand') return values.A16 % 2 ** widthBy(0x20);
    if (name === 'S' && !isWide) return values.S & 0xff;
    const value = words[name] ?? values[name];
    if (value === undefined) throw new Error(`${name} has no value`);
    return value;
  }

  function set(name: string, value: number): void {
    const flag = FLAGS.indexOf(name);
    const bits = { X: widthBy(0x10), Y: widthBy(0x10), A16: 16, DP: 16, P: 8, DBR: 8, PBR: 8, E: 1 }[name];
    if (flag >= 0) values.P = (values.P & ~(1 << flag)) | (fitting(value, 1) << flag);
    else if (name === 'operand' && operand.length > 0)
      operand.forEach((at, n) => write(at, (fitting(value, 8 * operand.length) >> (8 * n)) & 0xff));
    else if (name === 'A' || name === 'operand')
      values.A16 = (widthBy(0x20) === 8 ? values.A16 & 0xff00 : 0) | fitting(value, widthBy(0x20));
    else if (name === 'S') values.S = values.E ? 0x100 | (value & 0xff) : value & 0xffff;
    else if (name === 'PC') values.PC = value & 0xffff;
    else values[name] = bits ? fitting(value, bits) : value;
  }

  return new Proxy(
    {},
    {
      has: () => true,
      get: (_, name) => (typeof name === 'string' ? get(name) : undefined),
      set: (_, name: string, value: number) => (set(name, value), true),
    },
  );
}
