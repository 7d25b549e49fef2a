// Holds an opcode's reference against the running CPU. It knows the conditions from the data sheets, and looks at
// nothing in the definitions.
import { Signal, type Cpu, type RegisterValues, type Variant, type Widths } from '@cpu65/core';
import type { BusRow, BusTable, Conditions, OpcodeReference, VariantReference } from '@cpu65/tools/reference';

const RUNS = 240;
const FLAGS = ['C', 'Z', 'I', 'D', 'X', 'M', 'V', 'N', 'E'];
const EDGES = [0, 0, 1, 0x80, 0xff, 0xff];

export function randomBytes(seed: number) {
  const next = () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) >>> 24;
  return { any: next, edgy: () => EDGES[next() % 10] ?? next() };
}

function runOnce(
  variant: Variant,
  opcode: number,
  widths: Widths,
  random: ReturnType<typeof randomBytes>,
  start = (cpu: Cpu): unknown => cpu.step(),
) {
  const initial = new Map<number, number>();
  const peek = (at: number) => initial.get(at) ?? initial.set(at, random.edgy()).get(at)!;
  const bus: { direction: string; address: number; signals: number }[] = [];
  const cpu = variant.create({
    read: (address, signals) => (bus.push({ direction: 'read', address, signals }), peek(address)),
    write: (address, _, signals) => bus.push({ direction: 'write', address, signals }),
    idle: (address, signals) => bus.push({ direction: 'idle', address, signals }),
  });
  const word = () => (random.edgy() << 8) | random.edgy();
  const p = (random.any() & 0xcf) | (widths.m === 8 ? 0x20 : 0) | (widths.x === 8 ? 0x10 : 0);
  const [a, x, y, d, s] = [word(), word(), word(), word(), word()];
  // PC is away from the edge values, so that no operand points into the instruction.
  cpu.setRegisters({ e: Number(widths.emulation), p, a, x, y, d, s, pc: 0x4200 | random.any() });
  initial.set(cpu.pc, opcode);
  const before = cpu.getRegisters();
  start(cpu);
  return { cpu, widths, before, after: cpu.getRegisters(), cycles: cpu.cycles, bus, peek };
}

type Run = ReturnType<typeof runOnce>;

function holds(
  condition: string,
  { opcode, mode, mnemonic }: OpcodeReference,
  { widths, before, peek }: Run,
) {
  const { pc, p, x, y, d = 0 } = before;
  const operand = peek(pc + 1);
  const testsBit = mode.name === 'direct,relative';
  switch (condition) {
    case 'M = 0':
    case 'M = 1':
      return condition.endsWith('1') === (widths.m === 8);
    case 'X = 0':
    case 'X = 1':
      return condition.endsWith('1') === (widths.x === 8);
    case 'E = 0':
    case 'E = 1':
      return condition.endsWith('1') === widths.emulation;
    case 'decimal mode is on':
      return (p & 8) !== 0;
    case 'the low byte of D is not 0':
      return (d & 0xff) !== 0;
    case 'indexing crosses a page':
      return (
        (mode.name === '(direct),Y' ? peek((d + operand) & 0xffff) : operand) +
          (/X$/.test(mode.name) ? x : y) >
        255
      );
    case 'the branch is taken':
      if (testsBit) return ((peek(operand) >> Number(mnemonic[3])) & 1) === opcode >> 7;
      return ((p >> [7, 6, 0, 1][opcode >> 6]!) & 1) === ((opcode >> 5) & 1);
    case 'the branch crosses a page': {
      const next = pc + (testsBit ? 3 : 2);
      return (next + ((peek(next - 1) << 24) >> 24)) >> 8 !== next >> 8;
    }
  }
  throw new Error(`unknown condition: ${condition}`);
}

/** The addresses that can be told from the registers. */
function addressAgrees({ address }: BusRow, seen: number, { before, widths }: Run) {
  const [, base, offset = 0] = /^(PC|S|\$[\dA-F]{4})([-+]\d)?$/.exec(address) ?? [];
  if (base === undefined) return true;
  if (base !== 'S')
    return seen === (base === 'PC' ? before.pc : parseInt(base.slice(1), 16)) + Number(offset);
  return ((seen - before.s - Number(offset)) & (widths.emulation ? 0xff : 0xffff)) === 0;
}

function busAgrees(tables: readonly BusTable[], run: Run, applies: (it: { when: Conditions }) => boolean) {
  const [table, ...others] = tables.filter(applies);
  const rows = table?.cycles.filter(applies) ?? [];
  const rowAgrees = (row: BusRow, n: number) =>
    row.direction === run.bus[n]!.direction &&
    row.signals.reduce((bits, name) => bits | Signal[name], 0) === run.bus[n]!.signals &&
    addressAgrees(row, run.bus[n]!.address, run);
  return others.length === 0 && rows.length === run.bus.length && rows.every(rowAgrees);
}

function faultsOfRun(reference: OpcodeReference, run: Run) {
  const applies = ({ when }: { when: Conditions }) =>
    when.every((condition) => holds(condition, reference, run));
  const total = (unit: 'bytes' | 'cycles') =>
    reference.extras.filter(applies).reduce((sum, extra) => sum + extra[unit], reference[unit]);
  const fetches = run.bus.filter(
    ({ signals }) => (signals & (Signal.Program | Signal.Dummy)) === Signal.Program,
  );
  const bytes = fetches.filter(({ address }, n) => address === run.before.pc + n).length;
  return [
    total('cycles') !== run.cycles && 'cycles',
    total('bytes') !== bytes && 'bytes',
    reference.flow === 'next' && total('bytes') !== run.after.pc - run.before.pc && 'bytes',
    !busAgrees(reference.bus, run, applies) && 'bus',
  ];
}

function flagFaults(reference: OpcodeReference, runs: Run[], widths: readonly Widths[]) {
  return FLAGS.flatMap((flag, bit) => {
    const valueIn = ({ p, e = 1 }: RegisterValues) => ((p | (e << 8)) >> bit) & 1;
    const listedIn = (run: Run) =>
      reference.flags.find((it) => it.flag === flag && it.when.every((when) => holds(when, reference, run)));
    const wrongSetting = widths.some((setting) => {
      const some = runs.filter((run) => run.widths === setting);
      return some.some((run) => valueIn(run.before) !== valueIn(run.after)) !== Boolean(listedIn(some[0]!));
    });
    const listed = runs.filter(listedIn);
    const endings = new Set(listed.map((run) => valueIn(run.after)));
    const effect = endings.size === 2 ? 'varies' : endings.has(1) ? 'set' : 'cleared';
    return wrongSetting || listed.some((run) => listedIn(run)!.effect !== effect) ? [`flag ${flag}`] : [];
  });
}

/** What is wrong with an opcode's reference, by kind. */
export function faultsOf(variant: Variant, reference: OpcodeReference) {
  const random = randomBytes(reference.opcode + 1);
  const runs = variant.widths.flatMap((widths) =>
    Array.from({ length: RUNS }, () => runOnce(variant, reference.opcode, widths, random)),
  );
  // A footnote is proven only by runs on both sides of it.
  const untried = reference.extras.filter(({ when }) => {
    const met = runs.filter((run) => when.every((condition) => holds(condition, reference, run)));
    return met.length === 0 || met.length === runs.length;
  });
  const faults = [
    ...runs.flatMap((run) => faultsOfRun(reference, run)),
    ...flagFaults(reference, runs, variant.widths),
    untried.length > 0 && 'footnote',
  ];
  return [...new Set(faults.filter(Boolean))];
}

const NOP = 0xea;

/** Whether the tables of an interrupt entry, or of a reset, are what the bus sees in every setting. */
export function sequenceAgrees(
  variant: Variant,
  { opcodes, sequences }: VariantReference,
  name: 'irq' | 'nmi' | 'reset',
) {
  return variant.widths.every((widths) => {
    const run = runOnce(variant, NOP, widths, randomBytes(1), (cpu) => {
      cpu.p &= ~4;
      cpu.setIrq(name === 'irq');
      cpu.setNmi(name === 'nmi');
      cpu.step();
    });
    // The NOP only gave the CPU a poll.
    run.bus.length = 0;
    if (name === 'reset') run.cpu.reset();
    else run.cpu.step();
    const entry = { ...run, before: run.after, widths: name === 'reset' ? variant.widths[0]! : widths };
    return busAgrees(sequences[name], entry, ({ when }) => when.every((it) => holds(it, opcodes[NOP]!, run)));
  });
}
