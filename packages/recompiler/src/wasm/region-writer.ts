// Writes a region as one function. Its parameter is the label of the segment to start at, and it returns an `Exit`.
import { clocksOf, OVERSPENT } from '../budget.js';
import type { Store } from '../translate/accesses.js';
import type { Segment, Way } from '../translate/segment.js';
import { constantOf, restOf, Values, type Node, type Value } from '../translate/values.js';
import { Exit, type Workspace } from '../workspace.js';
import { Code, Op, type Label } from './code.js';
import { lookUp } from './dispatcher.js';
import { firstOf, lastOf, nestLoops, type Loop } from './nesting.js';
import { ValueWriter } from './value-writer.js';

/** The cells that are kept in locals. With more, the host's registers would run out. */
const IN_LOCALS: string[] = (globalThis as any).process.env.LOC?.split(',') ?? ['key', 'budget', 'a', 'x', 'y', 'carry', 'sign', 'nonZero'];

const LABEL = 0;

/** A loop that is being written, and the blocks that end where its parts begin. */
interface OpenLoop {
  readonly loop: Loop;
  readonly top: Label;
  readonly starts: readonly Label[];
}

interface SizedStore extends Store {
  readonly opcode: number;
}

/** Joins the two halves of a word into one store. */
function joinStores(stores: readonly Store[], values: Values): SizedStore[] {
  const joined: SizedStore[] = [];
  for (const store of stores) {
    const last = joined.at(-1);
    if (last?.opcode === Op.store8 && last.base === store.base && Math.abs(last.offset - store.offset) === 1) {
      const [low, high] = last.offset < store.offset ? [last, store] : [store, last];
      const word = restOf(restOf(high.value, '&'), '>>');
      const isWord = constantOf(restOf(high.value, '&'), '>>') === 8 && values.binary('&', word, 0xff) === low.value && values.binary('&', values.binary('>>', word, 8), 0xff) === high.value;
      if (isWord) {
        joined[joined.length - 1] = { ...low, value: word, opcode: Op.store16 };
        continue;
      }
    }
    joined.push({ ...store, opcode: Op.store8 });
  }
  return joined;
}

/** Values that are all 0 while the code is as it was translated. */
function codeChecks({ code, values }: Segment): Value[] {
  const checks: Value[] = [];
  for (let n = 0; n < code.length; ) {
    const start = code[n]!;
    let mask = 0;
    let bytes = 0;
    for (let shift = 0; shift >= 0 && shift < 32 && (mask & (0xff << shift)) === 0; shift = 8 * (code[n]! - start)) {
      mask |= 0xff << shift;
      bytes |= code[n + 1]! << shift;
      n += 2;
    }
    const load = values.load(mask === 0xff ? 'load8' : mask === 0xffff ? 'load16' : 'load32', 0, start);
    checks.push(values.binary('!==', values.binary('&', load, mask), bytes));
  }
  return checks;
}

export class RegionWriter {
  private readonly code = new Code();
  private readonly writer: ValueWriter;
  private readonly labels: ReadonlyMap<number, number>;
  private readonly open: OpenLoop[] = [];
  private readonly exits = { elsewhere: {}, interpret: {}, rewritten: {} };

  /**
   * @param segments - Those to write. A segment's label is its place among them.
   * @param engineKeys - The instructions among them that only the engine can run.
   */
  constructor(
    private readonly workspace: Workspace,
    private readonly region: number,
    private readonly segments: readonly Segment[],
    private readonly engineKeys: ReadonlySet<number>,
  ) {
    this.writer = new ValueWriter(this.code, workspace, new Map(IN_LOCALS.map((name) => [name, this.code.newLocal()])));
    this.labels = new Map(segments.map(({ key }, label) => [key, label]));
  }

  /** Yields after each segment, so that the work can be spread over time. */
  *write(): Generator<void, Uint8Array> {
    const { code, workspace, segments, exits } = this;
    const cells = [...this.writer.registers].map(([name, local]) => ({ local, address: workspace.addressOf(name) }));
    code.constant(0).access(Op.load32, workspace.checkedVersions.byteOffset + 4 * this.region);
    code.constant(0).access(Op.load32, workspace.addressOf('mappingVersion')).op(Op['!==']).begin(Op.if);
    code.constant(Exit.remapped).op(Op.return).end();
    for (const { local, address } of cells) code.constant(0).access(Op.load32, address).op(Op.set, local);

    const leave = code.begin(Op.block);
    const names = Object.keys(exits) as (keyof typeof exits)[];
    for (const name of names.toReversed()) code.begin(Op.block, exits[name]);
    const targets = segments.map((segment) => segment.ways.flatMap((way) => this.labelOf(segment, way) ?? []));
    yield* this.writeLoop(nestLoops(targets, (label) => segments[label]!.ways.some(({ key }) => typeof key !== 'number')));
    for (const name of names) code.end().constant(Exit[name]).op(Op.set, LABEL).jump(Op.br, leave);
    code.end();

    for (const { local, address } of cells) code.constant(0).op(Op.get, local).access(Op.store32, address);
    return code.op(Op.get, LABEL).toModule();
  }

  private labelOf({ keepsBases }: Segment, { key }: Way): number | undefined {
    return keepsBases && typeof key === 'number' ? this.labels.get(key) : undefined;
  }

  /** Any segment can be entered, so each loop begins by going to the part that holds the label. */
  private *writeLoop(loop: Loop): Generator<void> {
    const { code } = this;
    const top = code.begin(Op.loop);
    const starts = loop.parts.map((): Label => ({}));
    for (const start of starts.toReversed()) code.begin(Op.block, start);
    if (loop.parts.length > 1) {
      if (this.open.length > 0) code.op(Op.get, LABEL).constant(loop.first).op(Op['===']).jump(Op.brIf, starts[0]!);
      code.op(Op.get, LABEL).constant(loop.first).op(Op['-']);
      code.jumpByTable(loop.parts.flatMap((part, n) => new Array<Label>(lastOf(part) - firstOf(part) + 1).fill(starts[n]!)));
    }
    this.open.push({ loop, top, starts });
    for (const part of loop.parts) {
      code.end();
      if (typeof part !== 'number') yield* this.writeLoop(part);
      else yield this.writeSegment(part);
    }
    this.open.pop();
    code.end();
  }

  private writeSegment(label: number): void {
    const { code, writer, exits } = this;
    const segment = this.segments[label]!;
    const { values, guards, test, ways } = segment;
    // The clocks of a taken branch are charged first, since they must fit before a timer, and given back if it is not.
    const takenClocks = clocksOf(ways[0]!.cost);
    const budget = values.binary('-', values.register('budget'), values.binary('+', segment.cost, takenClocks));
    const isLate = values.binary('&', budget, OVERSPENT);
    const checks = codeChecks(segment);
    const stores = joinStores(segment.stores, values);
    const fields = [...segment.fields, ['budget', budget] as const];
    const afterwards = [test, ...ways.flatMap((way) => [way.key, ...way.fields.values()])];
    writer.plan([...checks, ...guards, isLate, ...afterwards, ...stores.flatMap(({ base, value }) => [base, value]), ...fields.map(([, value]) => value)]);

    writer.set('key', segment.key);
    for (const check of checks) {
      writer.write(check);
      code.jump(Op.brIf, exits.rewritten);
    }
    for (const guard of [...guards, isLate]) {
      writer.write(guard);
      code.jump(Op.brIf, exits.interpret);
    }

    // All is worked out onto the stack before anything changes.
    for (const value of afterwards) writer.hold(value);
    for (const [name, value] of fields) {
      writer.beginSet(name);
      writer.write(value);
    }
    const offsets = stores.toReversed().map(({ base, offset, value }) => {
      const rest = writer.writeBase(base, offset);
      writer.write(value);
      return rest;
    });
    for (const { opcode } of stores) code.access(opcode, offsets.pop()!);
    for (const [name] of fields.toReversed()) writer.endSet(name);

    if (ways.length > 1) {
      writer.write(test);
      code.begin(Op.if);
      this.writeWay(label, ways[0]!, takenClocks, false);
      code.end();
    }
    this.writeWay(label, ways.at(-1)!, takenClocks, true);
  }

  private writeWay(from: number, way: Way, charged: number, mayFallThrough: boolean): void {
    const { code, writer, exits } = this;
    const segment = this.segments[from]!;
    for (const [name, value] of way.fields) writer.set(name, value);
    const budget = writer.registers.get('budget')!;
    if (way.cost !== charged) code.op(Op.get, budget).constant(way.cost - charged).op(Op['-']).op(Op.set, budget);

    const label = this.labelOf(segment, way);
    if (label !== undefined) return this.writeJump(from, label, mayFallThrough);
    writer.set('key', way.key);
    if (typeof way.key === 'number') return void code.jump(Op.br, this.engineKeys.has(way.key) ? exits.interpret : exits.elsewhere);
    this.writeLookUp(way.key, segment.bases);
  }

  private writeJump(from: number, to: number, mayFallThrough: boolean): void {
    const { code } = this;
    const { loop, top, starts } = this.open.findLast(({ loop }) => loop.first <= to && to <= loop.last)!;
    const index = loop.parts.findIndex((part) => lastOf(part) >= to);
    if (to <= from || typeof loop.parts[index] !== 'number') code.constant(to).op(Op.set, LABEL);
    if (to !== from + 1 || !mayFallThrough) code.jump(Op.br, to <= from ? top : starts[index]!);
  }

  /** A return, or any jump whose target is known only now, stays in this function if the table says so. */
  private writeLookUp({ least, most }: Node, bases: Value): void {
    const { code, writer } = this;
    // The registers have changed since the segment's own values were made.
    const values = new Values();
    const key = values.register('key', least, most);
    const { isMissing, region, label } = lookUp(values, this.workspace, key, typeof bases === 'number' ? bases : undefined);
    const isElsewhere = values.binary('|', isMissing, values.binary('^', region, this.region));
    writer.within([isElsewhere, label], () => {
      writer.write(isElsewhere);
      code.jump(Op.brIf, this.exits.elsewhere);
      writer.write(label);
    });
    code.op(Op.set, LABEL).jump(Op.br, this.open[0]!.top);
  }
}
