// The mistakes that a JavaScript caller makes, worked out from an argument's type.
import ts from 'typescript';
import type { Parameter } from './callables.js';
import { checker } from './declarations.js';

export interface Mistake {
  /** Where it is and what, as `options.at = NaN`. */
  readonly label: string;
  /** The argument or option that the error should name. */
  readonly name: string;
  /** The wrong part. */
  readonly part: unknown;
  /** The whole argument. */
  readonly value: unknown;
  /** If it is not refused: a fault, fine with the right value's result, or fine with any. */
  readonly ifAccepted: 'fault' | 'same' | 'any';
}

function membersOf(type: ts.Type): ts.Type[] {
  const bound = checker.getBaseConstraintOfType(type) ?? type;
  return bound.isUnion() ? bound.types : [bound];
}

const isOptionalMember = ({ flags }: ts.Symbol) => (flags & ts.SymbolFlags.Optional) !== 0;
const needsNothing = (type: ts.Type) =>
  !!(type.flags & ts.TypeFlags.Object) &&
  type.getCallSignatures().length === 0 &&
  type.getProperties().every(isOptionalMember);

/** Options, and the two other objects that callers write out by hand. */
const isWrittenByHand = (type: ts.Type) =>
  /Options\b|^Partial<(Widths|RegisterValues)>/.test(checker.typeToString(type));

export function* mistakesIn({ name, type, isOptional }: Parameter, right, depth = 0): Generator<Mistake> {
  const members = membersOf(type);
  const takes = (flags: ts.TypeFlags) => members.some((member) => member.flags & flags);
  if (takes(ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return;
  const mistake = (text: string, value: unknown, ifAccepted: Mistake['ifAccepted'] = 'fault'): Mistake => ({
    label: `${name} = ${text}`,
    name,
    part: value,
    value,
    ifAccepted,
  });
  const isBoolean = takes(ts.TypeFlags.BooleanLike);
  // A level on a pin is whatever is truthy, as in `setIrq(status & 0x80)`.
  const strictly = isBoolean && depth === 0 ? 'any' : 'fault';
  const mayLack = isOptional || takes(ts.TypeFlags.Undefined);
  yield mistake('undefined', undefined, mayLack ? 'any' : strictly);
  yield mistake('null', null, mayLack || takes(ts.TypeFlags.Null) ? 'any' : strictly);
  yield mistake('NaN', NaN, strictly);
  if (!takes(ts.TypeFlags.String)) {
    yield mistake('"wrong"', 'wrong', strictly);
    if (typeof right === 'number') yield mistake('its digits', String(right), 'same');
    if (right?.opcodes) yield mistake('its id', right.id, 'same');
  }
  if (takes(ts.TypeFlags.Number)) yield* [mistake('-1', -1, 'any'), mistake('1.5', 1.5, 'any')];
  else if (!isBoolean) yield mistake('12', 12);
  if (!members.some(needsNothing)) yield mistake('{}', {}, strictly);
  if (right instanceof Uint8Array) {
    yield mistake('an ArrayBuffer', Uint8Array.from(right).buffer, 'same');
    yield mistake('an Array', [...right], 'same');
  }

  const within = (inner: Mistake, joint: string, value: unknown): Mistake => ({
    ...inner,
    label: name + joint + inner.label,
    value,
  });
  const list = members.find((member) => checker.isArrayType(member));
  if (list && members.length <= 2) {
    const item = { name: '', type: list.getNumberIndexType()!, isOptional: false };
    for (const inner of mistakesIn(item, right?.[0], depth + 1))
      yield { ...within(inner, '[0]', [inner.value]), name };
  }
  for (const member of members.find(isWrittenByHand)?.getProperties() ?? []) {
    const key = member.name;
    const field = { name: key, type: checker.getTypeOfSymbol(member), isOptional: isOptionalMember(member) };
    for (const inner of mistakesIn(field, right?.[key], depth + 1))
      yield within(inner, '.', { ...right, [key]: inner.value });
    const misspelt = key.length < 4 ? key.toUpperCase() : key + key.at(-1);
    const value = { ...right, [key]: undefined, [misspelt]: right?.[key] ?? 1 };
    yield { label: `${name}.${misspelt}`, name: key, part: misspelt, value, ifAccepted: 'fault' };
  }
}
