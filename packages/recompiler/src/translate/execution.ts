// Runs instructions' trees on values that stand for the registers, to find what they do as a whole.
import { BYTE, type BusCycle, type Expression, type Statement, type VariantTree } from '@cpu65/core/recompiling';
import { applyKey, DATA_BANK, DECIMAL_SHIFT, DIRECT_PAGE, KEY_MARK, WIDTHS_SHIFT, type KeyFields } from '../keys.js';
import type { Accesses } from './accesses.js';
import type { Value, Values } from './values.js';

/** Which bits of `bases` a region is translated for, and their values. */
export interface KnownBases {
  readonly mask: number;
  readonly bits: number;
}

/** The fields as a segment finds them: constants where its key says, and otherwise registers of the right range. */
export function fieldsAtStart(values: Values, key: number, { mask, bits }: KnownBases): (name: string) => Value {
  const known = {} as KeyFields;
  applyKey(key, known);
  const isNarrow = (flag: number): boolean => (known.widthFlags & flag) !== 0;
  const index = isNarrow(0x10) ? 0xff : 0xffff;
  const masks: Readonly<Record<string, number>> = {
    a: isNarrow(0x20) ? 0xff : 0xffff,
    b: isNarrow(0x20) ? 0xff00 : 0,
    x: index,
    y: index,
    s: 0xffff,
    d: DIRECT_PAGE,
    dataBank: DATA_BANK,
    carry: 1,
    overflow: 1,
    irqDisable: 1,
    openBus: 0xff,
  };
  return (name) => {
    if (name in known) return known[name as keyof KeyFields];
    if (name === 's' && known.e === 1) return values.register(name, 0x100, 0x1ff);
    const most = masks[name];
    if ((name === 'd' || name === 'dataBank') && (mask & most!) !== 0) return bits & most!;
    return most === undefined ? values.register(name) : values.register(name, 0, most, most);
  };
}

export class Execution {
  /** The fields that have been set, with open bus among them. */
  fields = new Map<string, Value>();
  private locals = new Map<string, Value>();

  constructor(
    private readonly values: Values,
    readonly accesses: Accesses,
    readonly initial: (name: string) => Value,
    private readonly tree: VariantTree,
    private readonly isRewritten: (index: number) => boolean,
  ) {}

  /** Begins a further instruction. The result takes it back, for a segment that then ends. */
  begin(): () => void {
    const fields = new Map(this.fields);
    const undoAccesses = this.accesses.begin();
    return () => {
      this.fields = fields;
      undoAccesses();
    };
  }

  field(name: string): Value {
    return this.fields.get(name) ?? this.initial(name);
  }

  local(name: string): Value {
    return this.locals.get(name) ?? 0;
  }

  /** The key of the next instruction, if PC is `pc`. */
  keyAt(pc = this.field('pc')): Value {
    const { values } = this;
    const decimal = values.binary('<<', this.field('decimal'), DECIMAL_SHIFT);
    const modes = values.binary('|', decimal, values.binary('<<', this.field('widths'), WIDTHS_SHIFT));
    return values.binary('|', values.binary('|', values.binary('|', modes, KEY_MARK), this.field('programBank')), pc);
  }

  bases(): Value {
    return this.values.binary('|', this.field('dataBank'), this.field('d'));
  }

  fetchAddress(): Value {
    return this.value(this.tree.fetchAddress);
  }

  /** Runs one instruction, and returns its opcode, unless that has no tree or is not a constant. */
  instruction(): number | undefined {
    const opcode = this.accesses.fetch(this.fetchAddress() as number, this.isRewritten);
    const statements = typeof opcode === 'number' && this.tree.opcodes[((this.field('widths') as number) << 8) | opcode];
    if (!statements) return undefined;
    this.fields.set('openBus', opcode).set('pc', ((this.field('pc') as number) + 1) & 0xffff);
    this.run(1, statements);
    return opcode;
  }

  /** @param test - Whether these statements are reached. */
  private run(test: Value, statements: readonly Statement[]): void {
    for (const statement of statements) {
      if (statement.kind === 'cycle') this.cycle(test, statement);
      else if (statement.kind === 'if') this.branch(test, this.value(statement.test), statement.yes, statement.no);
      else if (statement.kind === 'set') {
        const { kind, name } = statement.variable;
        (kind === 'field' ? this.fields : this.locals).set(name, this.value(statement.value));
      }
    }
  }

  /** Follows both ways, and leaves a selection wherever they differ. */
  private branch(reached: Value, test: Value, yes: readonly Statement[], no: readonly Statement[]): void {
    if (typeof test === 'number') return this.run(reached, test !== 0 ? yes : no);
    const { values, fields, locals } = this;
    const holds = values.truth(test);
    const yesFields = (this.fields = new Map(fields));
    const yesLocals = (this.locals = new Map(locals));
    this.run(values.binary('&', reached, holds), yes);
    this.fields = fields;
    this.locals = locals;
    if (no.length > 0) this.run(values.binary('&', reached, values.binary('===', holds, 0)), no);
    for (const name of new Set([...yesFields.keys(), ...fields.keys()])) {
      fields.set(name, values.select(holds, yesFields.get(name) ?? this.initial(name), this.field(name)));
    }
    for (const name of new Set([...yesLocals.keys(), ...locals.keys()])) {
      locals.set(name, values.select(holds, yesLocals.get(name) ?? 0, locals.get(name) ?? 0));
    }
  }

  private cycle(test: Value, cycle: BusCycle): void {
    const { accesses } = this;
    const address = this.value(cycle.address);
    if (cycle.direction === 'idle') return accesses.idle(test, address);
    let byte: Value;
    if (cycle.direction === 'write') {
      byte = this.values.binary('&', this.value(cycle.value), 0xff);
      accesses.write(test, address, byte);
    } else {
      const isOperand = cycle.keepsByte && test === 1 && typeof address === 'number' && address === this.fetchAddress();
      byte = isOperand ? accesses.fetch(address, this.isRewritten) : accesses.read(test, address);
      this.locals.set(BYTE.name, byte);
    }
    this.fields.set('openBus', byte);
  }

  private value(node: Expression): Value {
    return evaluate(node, this.values, this);
  }
}

export function evaluate(node: Expression, values: Values, variables: Pick<Execution, 'field' | 'local'>): Value {
  if (typeof node === 'number') return node;
  switch (node.kind) {
    case 'field':
      return variables.field(node.name);
    case 'local':
      return variables.local(node.name);
    case 'binary':
      return values.binary(node.operator, evaluate(node.left, values, variables), evaluate(node.right, values, variables));
    case 'choice': {
      const test = evaluate(node.test, values, variables);
      if (typeof test === 'number') return evaluate(test !== 0 ? node.yes : node.no, values, variables);
      return values.select(test, evaluate(node.yes, values, variables), evaluate(node.no, values, variables));
    }
    case 'call':
      throw new Error('a packed tree holds no call');
  }
}
