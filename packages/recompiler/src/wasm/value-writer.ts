// Writes values as WebAssembly. One that is used twice is worked out once, into a local.
import { leastOf, type Node, type Value } from '../translate/values.js';
import type { Workspace } from '../workspace.js';
import { Op, type Code } from './code.js';

export class ValueWriter {
  private readonly uses = new Map<Node, number>();
  private readonly held = new Map<Node, number>();
  private readonly temporaries: number[] = [];

  /** @param registers - The local of each cell that is kept in one. The others stay in the workspace. */
  constructor(
    private readonly code: Code,
    private readonly workspace: Workspace,
    readonly registers: ReadonlyMap<string, number>,
  ) {}

  /** Begins a piece of straight code, which will write each of these values once. */
  plan(values: readonly Value[]): void {
    this.uses.clear();
    this.held.clear();
    for (const value of values) this.count(value);
  }

  /** Writes code that not every way passes through, and so leaves nothing held for what follows it. */
  within(values: readonly Value[], write: () => void): void {
    const before = new Set(this.held.keys());
    for (const value of values) this.count(value);
    write();
    for (const node of this.held.keys()) if (!before.has(node)) this.held.delete(node);
  }

  /** Works out a value now, to be written later whatever has been stored meanwhile. */
  hold(value: Value): void {
    if (typeof value === 'number' || this.held.has(value)) return;
    this.calculate(value);
    this.code.op(Op.set, this.newTemporary(value));
  }

  write(value: Value): void {
    if (typeof value === 'number') return void this.code.constant(value);
    const local = this.held.get(value);
    if (local !== undefined) return void this.code.op(Op.get, local);
    this.calculate(value);
    const isLocal = value.operator === 'register' && this.registers.has(value.name);
    if (this.uses.get(value)! > 1 && !isLocal) this.code.op(Op.tee, this.newTemporary(value));
  }

  /** Writes `base`, and returns what is left of `offset` for the load or store, whose own sum does not wrap. */
  writeBase(base: Value, offset: number): number {
    this.write(base);
    if (offset >= 0 && leastOf(base) >= 0) return offset;
    this.code.constant(offset).op(Op['+']);
    return 0;
  }

  /** Goes before the value that `endSet` will take. */
  beginSet(name: string): void {
    if (!this.registers.has(name)) this.code.constant(0);
  }

  endSet(name: string): void {
    const local = this.registers.get(name);
    if (local === undefined) this.code.access(Op.store32, this.workspace.addressOf(name));
    else this.code.op(Op.set, local);
  }

  set(name: string, value: Value): void {
    this.beginSet(name);
    this.write(value);
    this.endSet(name);
  }

  private count(value: Value): void {
    if (typeof value === 'number') return;
    const uses = this.uses.get(value) ?? 0;
    this.uses.set(value, uses + 1);
    if (uses > 0) return;
    this.count(value.left);
    this.count(value.right);
    this.count(value.test);
  }

  private newTemporary(node: Node): number {
    const local = (this.temporaries[this.held.size] ??= this.code.newLocal());
    this.held.set(node, local);
    return local;
  }

  private calculate({ operator, left, right, test, name }: Node): void {
    const { code } = this;
    if (operator === 'register') {
      const local = this.registers.get(name);
      if (local === undefined) code.constant(0).access(Op.load32, this.workspace.addressOf(name));
      else code.op(Op.get, local);
    } else if (operator === 'load8' || operator === 'load16' || operator === 'load32') {
      code.access(Op[operator], this.writeBase(left, right as number));
    } else if (operator === '===' && right === 0) {
      this.write(left);
      code.op(Op.isZero);
    } else {
      this.write(left);
      this.write(right);
      if (operator === 'select') this.write(test);
      code.op(Op[operator]);
    }
  }
}
