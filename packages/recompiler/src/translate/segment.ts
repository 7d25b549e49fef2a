// A segment is a few instructions that run whole or not at all. It first checks that its code is unchanged, that it
// touches only plain memory, and that it ends before any timer; if not, the engine runs them instead.
import type { BusInternals, State, VariantTree } from '@cpu65/core/recompiling';
import { KEY_FIELDS } from '../keys.js';
import { Accesses, type Store, type Term } from './accesses.js';
import type { Assumptions } from './assumptions.js';
import { evaluate, Execution, fieldsAtStart, type KnownBases } from './execution.js';
import { mostOf, Values, type Value } from './values.js';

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
  /** What this way alone does: the fields that it sets, and its cycles and clocks. */
  readonly fields: ReadonlyMap<string, Value>;
  readonly cycles: number;
  readonly clocks: number;
}

export interface Segment {
  readonly key: number;
  /** The key of each instruction. */
  readonly instructions: readonly number[];
  /** If so, it is one instruction that only the engine can run, and stands here for what follows it. */
  readonly needsEngine: boolean;
  readonly values: Values;
  /** The bytes that it was translated from, and which of them are opcodes, by their place in the heap. */
  readonly code: ReadonlyMap<number, number>;
  readonly opcodes: readonly number[];
  readonly guards: readonly Value[];
  readonly stores: readonly Store[];
  readonly fields: ReadonlyMap<string, Value>;
  readonly cycles: Value;
  readonly clocks: Value;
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
  let done = new Execution(values, new Accesses(values, bus, assumptions), initial, tree, (index) => rewritten.has(index));
  const instructions: number[] = [];
  const opcodes: number[] = [];
  let returnKey: number | undefined;
  let needsEngine = false;

  const keepsBases = (): boolean =>
    ['d', 'dataBank'].every((name) => typeof initial(name) !== 'number' || done.field(name) === initial(name));

  for (let at: Value = key; typeof at === 'number'; at = done.keyAt()) {
    const isFirst = instructions.length === 0;
    const isFull = instructions.length === MOST_INSTRUCTIONS || returnKey !== undefined || !keepsBases();
    if (!isFirst && (needsEngine || isFull || isStart(at) || instructions.includes(at))) break;

    const next = done.extended();
    const opcode = next.instruction();
    if (opcode !== undefined) guardAgainstEvents(next, done, values, traps?.loops[opcode] === 1);
    const isTrapped = traps?.marks[at & 0xffff] === 1;
    const isBarred = opcode === undefined || isTrapped || next.accesses.obstacle !== undefined;
    if (isBarred && !isFirst) break;
    instructions.push(at);
    needsEngine = isBarred;
    if (opcode === undefined) return { ...summarize(done, values), key, instructions, needsEngine, opcodes, ways: [], keepsBases: true, returnKey };

    opcodes.push([...next.accesses.code.keys()][done.accesses.code.size] ?? -1);
    const callSize = tree.callSizes[opcode];
    if (callSize !== undefined) returnKey = (at & ~0xffff) | ((at + callSize) & 0xffff);
    done = next;
  }
  return { ...summarize(done, values), key, instructions, needsEngine, opcodes, keepsBases: keepsBases(), returnKey };
}

/** Leaves an instruction to the engine where it lets an interrupt in, or springs a `loop` trap. */
function guardAgainstEvents(after: Execution, before: Execution, values: Values, isLoopTrapped: boolean): void {
  const irqDisable = after.field('irqDisable');
  if (irqDisable !== before.field('irqDisable')) {
    after.accesses.guard(1, values.binary('>', values.register('urgency', 0, 1), irqDisable));
  }
  if (!isLoopTrapped) return;
  const isSame = (value: Value, name: string): Value =>
    typeof value === 'object' && value.operator === 'select'
      ? values.select(value.test, isSame(value.left, name), isSame(value.right, name))
      : values.binary('===', value, before.field(name));
  after.accesses.guard(isSame(after.field('programBank'), 'programBank'), isSame(after.field('pc'), 'pc'));
}

/** What an execution comes to, with the two ways of a branch set apart. */
function summarize(execution: Execution, values: Values): Omit<Segment, 'key' | 'instructions' | 'needsEngine' | 'opcodes' | 'keepsBases' | 'returnKey'> {
  const { accesses } = execution;
  const pc = execution.field('pc');
  const forks = typeof pc === 'object' && pc.operator === 'select';
  const test = forks ? pc.test : 1;

  const fields = new Map<string, Value>();
  const [yes, no] = [new Map<string, Value>(), new Map<string, Value>()];
  for (const [name, value] of execution.fields) {
    if (KEY_FIELDS.some((known) => known === name) || value === execution.initial(name)) continue;
    if (typeof value === 'number' || value.operator !== 'select' || value.test !== test) fields.set(name, value);
    else {
      yes.set(name, value.left);
      no.set(name, value.right);
    }
  }

  const isTakenOnly = (term: Term): boolean => forks && term.test === test && typeof term.value === 'number';
  const total = (terms: readonly Term[]): Value =>
    terms.reduce((sum: Value, term) => (isTakenOnly(term) ? sum : values.binary('+', sum, values.select(term.test, term.value, 0))), 0);
  const takenTotal = (terms: readonly Term[]): number => terms.filter(isTakenOnly).reduce((sum, { value }) => sum + mostOf(value), 0);
  const taken = { fields: yes, cycles: takenTotal(accesses.cycles), clocks: takenTotal(accesses.clocks) };
  const ways = forks
    ? [
        { ...taken, key: execution.keyAt(pc.left) },
        { fields: no, cycles: 0, clocks: 0, key: execution.keyAt(pc.right) },
      ]
    : [{ ...taken, key: execution.keyAt() }];
  const { code, guards, stores } = accesses;
  return { values, code, guards, stores, fields, cycles: total(accesses.cycles), clocks: total(accesses.clocks), bases: execution.bases(), test, ways };
}
