// WebAssembly's binary format, as far as it is needed: a module of one function, on 32-bit integers.

export const Op = {
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  return: 0x0f,
  callIndirect: 0x11,
  select: 0x1b,
  get: 0x20,
  set: 0x21,
  tee: 0x22,
  load32: 0x28,
  load8: 0x2d,
  load16: 0x2f,
  store32: 0x36,
  store8: 0x3a,
  store16: 0x3b,
  const: 0x41,
  isZero: 0x45,
  '===': 0x46,
  '!==': 0x47,
  '>': 0x4a,
  '>=': 0x4e,
  '+': 0x6a,
  '-': 0x6b,
  '*': 0x6c,
  '&': 0x71,
  '|': 0x72,
  '^': 0x73,
  '<<': 0x74,
  '>>': 0x75,
  '>>>': 0x76,
} as const;

const I32 = 0x7f;
const NO_RESULT = 0x40;

/** Stands for a block or loop that is open, to branch to. */
export type Label = object;

function pushUnsigned(bytes: number[], value: number): number[] {
  for (; value > 0x7f; value >>>= 7) bytes.push((value & 0x7f) | 0x80);
  bytes.push(value);
  return bytes;
}

const sized = (bytes: readonly number[]): number[] => [...pushUnsigned([], bytes.length), ...bytes];
const name = (text: string): number[] => sized([...text].map((letter) => letter.charCodeAt(0)));

/** The body of a function that takes a number and returns one. Local 0 is that parameter. */
export class Code {
  private readonly bytes: number[] = [];
  private readonly open: Label[] = [];
  private locals = 1;

  newLocal(): number {
    return this.locals++;
  }

  op(opcode: number, ...operands: number[]): this {
    this.bytes.push(opcode);
    for (const operand of operands) pushUnsigned(this.bytes, operand);
    return this;
  }

  constant(value: number): this {
    this.bytes.push(Op.const);
    for (; value < -0x40 || value > 0x3f; value >>= 7) this.bytes.push((value & 0x7f) | 0x80);
    this.bytes.push(value & 0x7f);
    return this;
  }

  /** A load or store, with no promise of alignment. */
  access(opcode: number, offset: number): this {
    return this.op(opcode, 0, offset);
  }

  begin(opcode: typeof Op.block | typeof Op.loop | typeof Op.if, label: Label = {}): Label {
    this.op(opcode, NO_RESULT).open.push(label);
    return label;
  }

  end(): this {
    this.open.pop();
    return this.op(Op.end);
  }

  jump(opcode: typeof Op.br | typeof Op.brIf, label: Label): this {
    return this.op(opcode, this.depthOf(label));
  }

  /** The last label also takes every index beyond it. */
  jumpByTable(labels: readonly Label[]): this {
    return this.op(Op.brTable, labels.length - 1, ...labels.map((label) => this.depthOf(label)));
  }

  /** A module that imports `host.memory`, and `host.table` if asked, and exports this function as `run`. */
  toModule(importsTable = false): Uint8Array {
    const imports = [[...name('host'), ...name('memory'), 2, 0, 0]];
    if (importsTable) imports.push([...name('host'), ...name('table'), 1, 0x70, 0, 0]);
    const locals = [1, ...pushUnsigned([], this.locals - 1), I32];
    const bodyLength = locals.length + this.bytes.length + 1;
    const bodySize = pushUnsigned([], bodyLength);
    const head = [
      ...[0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      ...[1, ...sized([1, 0x60, 1, I32, 1, I32])],
      ...[2, ...sized([imports.length, ...imports.flat()])],
      ...[3, ...sized([1, 0])],
      ...[7, ...sized([1, ...name('run'), 0, 0])],
      ...[10, ...pushUnsigned([], 1 + bodySize.length + bodyLength), 1, ...bodySize, ...locals],
    ];
    const module = new Uint8Array(head.length + this.bytes.length + 1).fill(Op.end, -1);
    module.set(head);
    module.set(this.bytes, head.length);
    return module;
  }

  private depthOf(label: Label): number {
    return this.open.length - 1 - this.open.lastIndexOf(label);
  }
}
