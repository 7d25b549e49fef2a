// A segment is a few instructions that run whole or not at all. It first checks that its code is unchanged, that it
// touches only plain memory, and that it ends before any timer; if not, the engine runs them instead.
import type { BusInternals, State, VariantTree } from '@cpu65/core/recompiling';
import { MOST_SEGMENT_CYCLES } from '../budget.js';
import { KEY_FIELDS } from '../keys.js';
import { Accesses, type Store } from './accesses.js';
import type { Assumptions } from './assumptions.js';
import { evaluate, Execution, fieldsAtStart, type KnownBases } from './execution.js';
import { Values, type Value } from './values.js';

/** Longer segments have fewer checks, but leave more to the engine around each timer and device. */
const MOST_INSTRUCTIONS = +(globalThis as any).process.env.SEG || 4;

/** What the segments of one region are translated under. */
export interface Circumstances {
  readonly tree: VariantTree;
  readonly bus: BusInternals;
  readonly traps: State['traps'];
  readonly assumptions: Assumptions;
  readonly bases: KnownBases;
  /** The places in the heap of bytes of code that keep changing. */
  readonly rewritten: ReadonlySet<number>;
}

/** One way on from a segment. */
export interface Way {
  readonly key: Value;
  /** What this way alone does: the fields that it sets, and what it costs. */
  readonly fields: ReadonlyMap<string, Value>;
  readonly cost: number;
}

export interface Segment {
  readonly key: number;
  /** The key of each instruction. */
  readonly instructions: readonly number[];
  /** If so, it is one instruction that only the engine can run, and stands here for what follows it. */
  readonly needsEngine: boolean;
  readonly values: Values;
  /** The bytes that it was translated from, each after its place in the heap, and the places of the opcodes. */
  readonly code: readonly number[];
  readonly opcodes: readonly number[];
  readonly guards: readonly Value[];
  readonly stores: readonly Store[];
  readonly fields: ReadonlyMap<string, Value>;
  /** What either way takes from the budget. */
  readonly cost: Value;
  readonly bases: Value;
  /** Whether the bases are still those that the region is for. */
  readonly keepsBases: boolean;
  /** The first way is taken if this holds, and otherwise the second. */
  readonly test: Value;
  readonly ways: readonly Way[];
  /** Where a call will come back to. */
  readonly returnKey: number | undefined;
}

/** The address that a key's opcode is fetched from. */
export function fetchAddressOf({ fetchAddress }: VariantTree, key: number): number {
  const values = new Values();
  const field = fieldsAtStart(values, key, { mask: 0, bits: 0 });
  return evaluate(fetchAddress, values, { field, local: () => 0 }) as number;
}

/** @param isStart - Whether another segment starts at a key, so that this one should end there. */
export function buildSegment(key: number, circumstances: Circumstances, isStart: (key: number) => boolean): Segment {
  const { tree, bus, traps, assumptions, bases, rewritten } = circumstances;
  const values = new Values((key & 0x7000000) !== 0);
  const initial = fieldsAtStart(values, key, bases);
  const accesses = new Accesses(values, bus, assumptions);
  const execution = new Execution(values, accesses, initial, tree, (index) => rewritten.has(index));
  const instructions: number[] = [];
  const opcodes: number[] = [];
  let returnKey: number | undefined;
  let needsEngine = false;
  let keepsBases = true;
  let leadsOn = true;
  const keeps = (name: string): boolean => typeof initial(name) !== 'number' || execution.field(name) === initial(name);

  for (let at: Value = key; typeof at === 'number'; at = execution.keyAt()) {
    const isFirst = instructions.length === 0;
    const isOver = needsEngine || !keepsBases || returnKey !== undefined || instructions.length === MOST_INSTRUCTIONS;
    if (!isFirst && (isOver || isStart(at) || instructions.includes(at))) break;

    const undo = execution.begin();
    const firstByte = accesses.code.length;
    const irqDisable = execution.field('irqDisable');
    const opcode = execution.instruction();
    // Only the engine can take an interrupt that an instruction lets in.
    if (execution.field('irqDisable') !== irqDisable) {
      accesses.guard(1, values.binary('>', values.register('urgency', 0, 1), execution.field('irqDisable')));
    }
    if (opcode !== undefined && traps?.loops[opcode] === 1) {
      accesses.guard(isEqual(execution.field('programBank'), at & 0xff0000, values), isEqual(execution.field('pc'), at & 0xffff, values));
    }
    const isTrapped = traps?.marks[at & 0xffff] === 1;
    const isBarred = opcode === undefined || isTrapped || accesses.obstacle !== undefined || accesses.cycles > MOST_SEGMENT_CYCLES;
    if (isBarred && !isFirst) {
      undo();
      break;
    }

    instructions.push(at);
    opcodes.push(accesses.code[firstByte]!);
    needsEngine = isBarred;
    leadsOn = opcode !== undefined;
    keepsBases = keeps('d') && keeps('dataBank');
    const callSize = opcode === undefined ? undefined : tree.callSizes[opcode];
    if (callSize !== undefined) returnKey = (at & ~0xffff) | ((at + callSize) & 0xffff);
  }

  const { code, guards, stores } = accesses;
  const { fields, cost, test, ways } = setWaysApart(execution, values);
  return { key, instructions, needsEngine, values, code, opcodes, guards, stores, fields, cost, bases: execution.bases(), keepsBases, test, ways: leadsOn ? ways : [], returnKey };
}

/** Compares each side of a selection by itself, where a constant folds. */
function isEqual(value: Value, constant: number, values: Values): Value {
  if (typeof value === 'number' || value.operator !== 'select') return values.binary('===', value, constant);
  return values.select(value.test, isEqual(value.left, constant, values), isEqual(value.right, constant, values));
}

/** What an execution comes to, with what depends on a branch's test given to each of its two ways. */
function setWaysApart(execution: Execution, values: Values): Pick<Segment, 'fields' | 'cost' | 'test' | 'ways'> {
  const pc = execution.field('pc');
  const forks = typeof pc === 'object' && pc.operator === 'select';
  const test = forks ? pc.test : 1;

  const fields = new Map<string, Value>();
  const yes = new Map<string, Value>();
  const no = new Map<string, Value>();
  execution.fields.forEach((value, name) => {
    if ((KEY_FIELDS as readonly string[]).includes(name) || value === execution.initial(name)) return;
    if (typeof value === 'number' || value.operator !== 'select' || value.test !== test) fields.set(name, value);
    else {
      yes.set(name, value.left);
      no.set(name, value.right);
    }
  });

  let cost: Value = execution.accesses.fixedCost;
  let takenCost = 0;
  for (const { test: happens, value } of execution.accesses.costs) {
    if (happens === test && typeof value === 'number') takenCost += value;
    else cost = values.binary('+', cost, values.select(happens, value, 0));
  }
  const ways = [{ key: execution.keyAt(forks ? pc.left : pc), fields: yes, cost: takenCost }];
  if (forks) ways.push({ key: execution.keyAt(pc.right), fields: no, cost: 0 });
  return { fields, cost, test, ways };
}
