import type { CpuStatus, RegisterValues } from '@cpu65/core';
import { Flag } from './family.ts';

/**
 * A plain account of one instruction's state, for working out what it should leave. It knows nothing of the bus,
 * of wrapping or of decimal mode, so it is only given states in which those play no part.
 */
export class Model {
  r: Required<RegisterValues>;
  status: CpuStatus = 'running';
  /** Cycles beyond the data sheet's base count. */
  extraCycles = 0;
  /** The operand's address; none for the accumulator. */
  address: number | undefined;
  immediate = false;
  readonly written = new Map<number, number>();

  constructor(
    registers: Required<RegisterValues>,
    readonly peek: (address: number) => number,
    readonly isCmos: boolean,
  ) {
    this.r = { ...registers };
  }

  /** The sizes of the accumulator and of the index registers, in bytes. */
  get m() {
    return this.flag('M') ? 1 : 2;
  }
  get x() {
    return this.flag('X') ? 1 : 2;
  }

  get a() {
    return this.r.a & mask(this.m);
  }
  set a(value) {
    this.r.a = (this.r.a & ~mask(this.m)) | this.result(value, this.m);
  }

  flag(name: keyof typeof Flag) {
    return this.r.p & Flag[name] ? 1 : 0;
  }

  setFlag(name: keyof typeof Flag, value: unknown) {
    this.r.p = value ? this.r.p | Flag[name] : this.r.p & ~Flag[name];
  }

  setP(value: number) {
    this.r.p = this.r.e ? value | 0x30 : value;
    this.r.x &= mask(this.x);
    this.r.y &= mask(this.x);
  }

  /** Cuts a value to `size` bytes, and sets N and Z from it. */
  result(value: number, size: number) {
    this.setFlag('Z', (value & mask(size)) === 0);
    this.setFlag('N', value & sign(size));
    return value & mask(size);
  }

  bytesAt(address: number, size: number) {
    return Array.from({ length: size }, (_, n) => this.peek(address + n) << (8 * n)).reduce(
      (all, byte) => all | byte,
    );
  }

  load(size = this.m) {
    if (this.address === undefined) return this.a;
    this.extraCycles += size - 1;
    if (this.immediate) this.r.pc += size - 1;
    return this.bytesAt(this.address, size);
  }

  store(value: number, size = this.m) {
    if (this.address === undefined) return void (this.a = value);
    this.extraCycles += size - 1;
    for (let n = 0; n < size; n++) this.written.set(this.address + n, (value >> (8 * n)) & 0xff);
  }

  push(value: number, size: number) {
    for (let n = size - 1; n >= 0; n--) this.written.set(this.r.s--, (value >> (8 * n)) & 0xff);
  }

  pull(size: number) {
    this.r.s += size;
    return this.bytesAt(this.r.s - size + 1, size);
  }

  /** Notes the cycle that a 16-bit register adds to a push or pull. */
  sized(size: number) {
    this.extraCycles += size - 1;
    return size;
  }

  jump(address: number, long = false) {
    this.r.pc = address & 0xffff;
    if (long) this.r.pbr = address >> 16;
  }
}

export const mask = (size: number) => 2 ** (8 * size) - 1;
export const sign = (size: number) => 2 ** (8 * size - 1);
