// Numbers a variant's fields and locals, so that what an execution knows of them is one short list.
import { applyKey, DATA_BANK, DIRECT_PAGE, KEY_FIELDS, type KeyFields } from '../keys.js';
import type { Value, Values } from './values.js';

/** Which bits of `bases` a region is translated for, and their values. */
export interface KnownBases {
  readonly mask: number;
  readonly bits: number;
}

export class Variables {
  /** The name of each field, by its number. A local has none. */
  readonly fieldNames: (string | undefined)[] = [];
  private readonly numbers = { field: new Map<string, number>(), local: new Map<string, number>() };

  constructor() {
    for (const name of KEY_FIELDS) this.numberOf('field', name);
  }

  numberOf(kind: 'field' | 'local', name: string): number {
    const numbers = kind === 'field' ? this.numbers.field : this.numbers.local;
    let number = numbers.get(name);
    if (number === undefined)
      numbers.set(name, (number = this.fieldNames.push(kind === 'field' ? name : undefined) - 1));
    return number;
  }
}

const known = {} as KeyFields;

/** A field as a segment finds it: a constant where its key says, and otherwise a register of the right range. */
export function fieldAtStart(name: string, values: Values, key: number, { mask, bits }: KnownBases): Value {
  applyKey(key, known);
  const upTo = (most: number): Value => values.register(name, 0, most, most);
  switch (name) {
    case 'a':
      return upTo(known.widthFlags & 0x20 ? 0xff : 0xffff);
    case 'b':
      return upTo(known.widthFlags & 0x20 ? 0xff00 : 0);
    case 'x':
    case 'y':
      return upTo(known.widthFlags & 0x10 ? 0xff : 0xffff);
    case 's':
      return known.e === 1 ? values.register(name, 0x100, 0x1ff) : upTo(0xffff);
    case 'd':
      return mask & DIRECT_PAGE ? bits & DIRECT_PAGE : upTo(DIRECT_PAGE);
    case 'dataBank':
      return mask & DATA_BANK ? bits & DATA_BANK : upTo(DATA_BANK);
    case 'carry':
    case 'overflow':
    case 'irqDisable':
      return upTo(1);
    default:
      return name in known ? known[name as keyof KeyFields] : values.register(name);
  }
}
