// The function that JavaScript calls. It runs region after region, for as long as the table of entries has the next.
import { Values, type Value } from '../translate/values.js';
import { BASES_HASH, Exit, Slot, SLOT_HASH, type Workspace } from '../workspace.js';
import { Code, Op } from './code.js';
import { ValueWriter } from './value-writer.js';

/** What the table of entries says of a key. */
interface LookUp {
  readonly isMissing: Value;
  readonly region: Value;
  readonly label: Value;
  readonly cycles: Value;
}

/** As `Workspace.slotOf`. */
export function lookUp(values: Values, { slots }: Workspace, key: Value, knownBases?: number): LookUp {
  const binary = values.binary.bind(values);
  const bases = knownBases ?? binary('|', values.register('dataBank'), values.register('d'));
  const rest = binary('+', binary('>>', key, 16), binary('*', bases, BASES_HASH));
  const slot = binary(
    '<<',
    binary('&', binary('+', key, binary('>>>', binary('*', rest, SLOT_HASH), 16)), 0xffff),
    4,
  );
  const cell = (index: number): Value => values.load('load32', slot, slots.byteOffset + 4 * index);
  return {
    isMissing: binary('|', binary('^', cell(Slot.key), key), binary('^', cell(Slot.bases), bases)),
    region: cell(Slot.region),
    label: values.load('load16', slot, slots.byteOffset + 4 * Slot.label),
    cycles: values.load('load16', slot, slots.byteOffset + 4 * Slot.label + 2),
  };
}

export function dispatcherModule(workspace: Workspace): Uint8Array {
  const code = new Code();
  const writer = new ValueWriter(code, workspace, new Map());
  const lookUpNext = (values = new Values()): LookUp & { values: Values } => ({
    ...lookUp(values, workspace, values.register('$key')),
    values,
  });
  const exit = code.newLocal();

  const { isMissing, region, label } = lookUpNext();
  writer.plan([isMissing, label, region]);
  const done = code.begin(Op.block);
  const again = code.begin(Op.loop);
  writer.write(isMissing);
  code.jump(Op.brIf, done);
  writer.write(label);
  writer.write(region);
  code.callByTable().op(Op.tee, exit).constant(Exit.elsewhere).op(Op['===']).jump(Op.brIf, again);
  code.end().end();

  const next = lookUpNext();
  const cycles = next.values.select(next.isMissing, 0, next.cycles);
  writer.plan([cycles]);
  writer.set('$nextCycles', cycles);
  return code.op(Op.get, exit).toModule(code.localCount, true);
}
