import { mask, sign, type Model } from './model.ts';

// What each mnemonic does in binary mode. PC is already past the instruction.

type Effect = (c: Model) => unknown;

const signed = (value: number, size: number) => (value & sign(size) ? value - 2 * sign(size) : value);

function add(c: Model, value: number) {
  const sum = signed(c.a, c.m) + signed(value, c.m) + c.flag('C');
  const carry = c.a + value + c.flag('C') > mask(c.m);
  c.setFlag('V', sum < -sign(c.m) || sum >= sign(c.m));
  c.setFlag('C', carry);
  c.a = sum;
}

function compare(c: Model, register: number, value: number, size: number) {
  c.setFlag('C', register >= value);
  return c.result(register - value, size);
}

function modify(c: Model, change: (value: number) => number) {
  const value = c.result(change(c.load()), c.m);
  c.store(value);
  return value;
}

const left = (c: Model, fill: number) => modify(c, (v) => (c.setFlag('C', v & sign(c.m)), v * 2 + fill));
const right = (c: Model, fill: number) =>
  modify(c, (v) => (c.setFlag('C', v & 1), (v >> 1) + fill * sign(c.m)));
const setX = (c: Model, value: number) => (c.r.x = c.result(value, c.x));
const setY = (c: Model, value: number) => (c.r.y = c.result(value, c.x));
const setS = (c: Model, value: number) => (c.r.s = c.r.e ? 0x100 | (value & 0xff) : value);

function testBits(c: Model, change: (value: number) => number) {
  const value = c.load();
  c.setFlag('Z', !(value & c.a));
  c.store(change(value));
}

function branch(c: Model, taken: unknown) {
  if (!taken) return;
  c.r.pc += c.peek((c.r.pbr << 16) | (c.r.pc - 1));
  c.extraCycles++;
}

function softwareInterrupt(c: Model, emulationVector: number, nativeVector: number) {
  if (!c.r.e) c.push(c.r.pbr, c.sized(2) - 1);
  c.push(c.r.pc, 2);
  c.push(c.r.p, 1);
  c.setFlag('I', true);
  if (c.isCmos) c.setFlag('D', false);
  c.jump(c.bytesAt(c.r.e ? emulationVector : nativeVector, 2), true);
}

function move(c: Model, direction: number) {
  c.r.dbr = c.peek(c.address!);
  c.written.set((c.r.dbr << 16) | c.r.y, c.peek((c.peek(c.address! + 1) << 16) | c.r.x));
  c.r.x = (c.r.x + direction) & mask(c.x);
  c.r.y = (c.r.y + direction) & mask(c.x);
  if (c.r.a !== 0) c.r.pc -= 3;
  c.r.a = (c.r.a - 1) & 0xffff;
}

const storeMasked = (c: Model, value: number) => c.store(value & ((c.address! >> 8) + 1));

const bitInstructions = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((bit): [string, Effect][] => [
  [`RMB${bit}`, (c) => c.store(c.load() & ~(1 << bit))],
  [`SMB${bit}`, (c) => c.store(c.load() | (1 << bit))],
  [`BBR${bit}`, (c) => branch(c, !(c.load() & (1 << bit)))],
  [`BBS${bit}`, (c) => branch(c, c.load() & (1 << bit))],
]);

export const effects: Record<string, Effect> = {
  LDA: (c) => (c.a = c.load()),
  LDX: (c) => setX(c, c.load(c.x)),
  LDY: (c) => setY(c, c.load(c.x)),
  STA: (c) => c.store(c.a),
  STX: (c) => c.store(c.r.x, c.x),
  STY: (c) => c.store(c.r.y, c.x),
  STZ: (c) => c.store(0),
  MVN: (c) => move(c, 1),
  MVP: (c) => move(c, -1),

  ORA: (c) => (c.a |= c.load()),
  AND: (c) => (c.a &= c.load()),
  EOR: (c) => (c.a ^= c.load()),
  ADC: (c) => add(c, c.load()),
  SBC: (c) => add(c, c.load() ^ mask(c.m)),
  CMP: (c) => compare(c, c.a, c.load(), c.m),
  CPX: (c) => compare(c, c.r.x, c.load(c.x), c.x),
  CPY: (c) => compare(c, c.r.y, c.load(c.x), c.x),
  BIT(c) {
    const value = c.load();
    c.setFlag('Z', !(value & c.a));
    if (c.immediate) return;
    c.setFlag('N', value & sign(c.m));
    c.setFlag('V', value & (sign(c.m) / 2));
  },

  ASL: (c) => left(c, 0),
  ROL: (c) => left(c, c.flag('C')),
  LSR: (c) => right(c, 0),
  ROR: (c) => right(c, c.flag('C')),
  INC: (c) => modify(c, (value) => value + 1),
  DEC: (c) => modify(c, (value) => value - 1),
  TSB: (c) => testBits(c, (value) => value | c.a),
  TRB: (c) => testBits(c, (value) => value & ~c.a),
  INX: (c) => setX(c, c.r.x + 1),
  DEX: (c) => setX(c, c.r.x - 1),
  INY: (c) => setY(c, c.r.y + 1),
  DEY: (c) => setY(c, c.r.y - 1),
  ...Object.fromEntries(bitInstructions),

  TAX: (c) => setX(c, c.r.a),
  TAY: (c) => setY(c, c.r.a),
  TSX: (c) => setX(c, c.r.s),
  TYX: (c) => setX(c, c.r.y),
  TXY: (c) => setY(c, c.r.x),
  TXA: (c) => (c.a = c.r.x),
  TYA: (c) => (c.a = c.r.y),
  TXS: (c) => setS(c, c.r.x),
  TCS: (c) => setS(c, c.r.a),
  TSC: (c) => (c.r.a = c.result(c.r.s, 2)),
  TDC: (c) => (c.r.a = c.result(c.r.d, 2)),
  TCD: (c) => (c.r.d = c.result(c.r.a, 2)),
  XBA: (c) => (c.r.a = ((c.r.a & 0xff) << 8) | c.result(c.r.a >> 8, 1)),

  PHA: (c) => c.push(c.a, c.sized(c.m)),
  PHX: (c) => c.push(c.r.x, c.sized(c.x)),
  PHY: (c) => c.push(c.r.y, c.sized(c.x)),
  PHP: (c) => c.push(c.r.p, 1),
  PHB: (c) => c.push(c.r.dbr, 1),
  PHK: (c) => c.push(c.r.pbr, 1),
  PHD: (c) => c.push(c.r.d, 2),
  PEA: (c) => c.push(c.address!, 2),
  PEI: (c) => c.push(c.bytesAt(c.address!, 2), 2),
  PER: (c) => c.push(c.r.pc + c.bytesAt(c.address!, 2), 2),
  PLA: (c) => (c.a = c.pull(c.sized(c.m))),
  PLX: (c) => setX(c, c.pull(c.sized(c.x))),
  PLY: (c) => setY(c, c.pull(c.sized(c.x))),
  PLP: (c) => c.setP(c.pull(1)),
  PLB: (c) => (c.r.dbr = c.result(c.pull(1), 1)),
  PLD: (c) => (c.r.d = c.result(c.pull(2), 2)),

  CLC: (c) => c.setFlag('C', false),
  SEC: (c) => c.setFlag('C', true),
  CLI: (c) => c.setFlag('I', false),
  SEI: (c) => c.setFlag('I', true),
  CLD: (c) => c.setFlag('D', false),
  SED: (c) => c.setFlag('D', true),
  CLV: (c) => c.setFlag('V', false),
  REP: (c) => c.setP(c.r.p & ~c.load(1)),
  SEP: (c) => c.setP(c.r.p | c.load(1)),
  XCE(c) {
    const { e } = c.r;
    c.r.e = c.flag('C');
    c.setP((c.r.p & ~1) | e);
    setS(c, c.r.s);
  },

  BPL: (c) => branch(c, !c.flag('N')),
  BMI: (c) => branch(c, c.flag('N')),
  BVC: (c) => branch(c, !c.flag('V')),
  BVS: (c) => branch(c, c.flag('V')),
  BCC: (c) => branch(c, !c.flag('C')),
  BCS: (c) => branch(c, c.flag('C')),
  BNE: (c) => branch(c, !c.flag('Z')),
  BEQ: (c) => branch(c, c.flag('Z')),
  BRA: (c) => branch(c, true),
  BRL: (c) => c.jump(c.r.pc + c.bytesAt(c.address!, 2)),
  JMP: (c) => c.jump(c.address!),
  JML: (c) => c.jump(c.address!, true),
  JSR: (c) => (c.push(c.r.pc - 1, 2), c.jump(c.address!)),
  JSL: (c) => (c.push((c.r.pbr << 16) | (c.r.pc - 1), 3), c.jump(c.address!, true)),
  RTS: (c) => c.jump(c.pull(2) + 1),
  RTL: (c) => (c.jump(c.pull(2) + 1), (c.r.pbr = c.pull(1))),
  RTI(c) {
    c.setP(c.pull(1));
    c.jump(c.pull(2));
    if (!c.r.e) c.r.pbr = c.pull(c.sized(2) - 1);
  },
  BRK: (c) => softwareInterrupt(c, 0xfffe, 0xffe6),
  COP: (c) => softwareInterrupt(c, 0xfff4, 0xffe4),
  WAI: (c) => (c.status = 'waiting'),
  STP: (c) => (c.status = 'stopped'),
  JAM: (c) => (c.status = 'jammed'),
  NOP: () => {},
  WDM: () => {},

  SLO: (c) => (c.a |= left(c, 0)),
  RLA: (c) => (c.a &= left(c, c.flag('C'))),
  SRE: (c) => (c.a ^= right(c, 0)),
  RRA: (c) => add(c, right(c, c.flag('C'))),
  DCP: (c) =>
    compare(
      c,
      c.a,
      modify(c, (value) => value - 1),
      1,
    ),
  ISC: (c) => add(c, modify(c, (value) => value + 1) ^ 0xff),
  LAX: (c) => (c.a = setX(c, c.load())),
  LAS: (c) => (c.a = setX(c, setS(c, c.load() & c.r.s))),
  LXA: (c) => (c.a = setX(c, (c.a | 0xee) & c.load())),
  ANE: (c) => (c.a = (c.a | 0xee) & c.r.x & c.load()),
  ANC: (c) => c.setFlag('C', (c.a &= c.load()) & 0x80),
  SBX: (c) => (c.r.x = compare(c, c.a & c.r.x, c.load(), 1)),
  ALR(c) {
    c.setFlag('C', c.a & c.load() & 1);
    c.a = (c.a & c.load()) >> 1;
  },
  ARR(c) {
    c.a = ((c.a & c.load()) >> 1) | (c.flag('C') << 7);
    c.setFlag('C', c.a & 0x40);
    c.setFlag('V', (c.a ^ (c.a << 1)) & 0x40);
  },
  SAX: (c) => c.store(c.a & c.r.x),
  SHA: (c) => storeMasked(c, c.a & c.r.x),
  SHX: (c) => storeMasked(c, c.r.x),
  SHY: (c) => storeMasked(c, c.r.y),
  TAS: (c) => storeMasked(c, setS(c, c.a & c.r.x)),
};
