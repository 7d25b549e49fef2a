/**
 * Checks of arguments, for the other packages of the same version alone. None of it is public.
 *
 * @module
 * @hidden
 */
import { refuse } from './arguments.js';
import { Cpu65Error } from './errors.js';

export { requireRegister, requireRegisters } from './arguments.js';

interface Fault {
  /** The way from the argument to the part that is wrong, such as `[2].address`. */
  readonly path: string;
  readonly expected: string;
  readonly value: unknown;
}

/** What an argument must be. It gives nothing for a value that is right, and allocates nothing either. */
export type Kind = (value: unknown) => Fault | undefined;

/** Throws a `Cpu65Error` that names the argument, or the part of it, that is not of its kind. */
export function check(name: string, value: unknown, kind: Kind): void {
  const fault = kind(value);
  if (fault) refuse(name + fault.path, fault.expected, fault.value);
}

/**
 * Checks each option that is given, and returns the options with `null` taken as left out. Hosts pass objects that
 * hold more than options, such as a whole program, so an unknown name is refused only if it looks misspelt.
 */
export function checkedOptions<T extends object>(
  owner: string,
  options: T,
  kinds: { readonly [Name in keyof T]-?: Kind } & Readonly<Record<string, Kind>>,
): T {
  if (options === undefined || options === null) return {} as T;
  if (!isRecord(options)) refuse(`the options of ${owner}`, 'an object', options);
  const names = Object.keys(kinds);
  for (const given of Object.keys(options)) {
    if (Object.hasOwn(kinds, given) || options[given] === undefined) continue;
    const meant = names.find((name) => options[name] === undefined && looksLike(given, name));
    if (meant) throw new Cpu65Error(`${owner} has no option "${given}"; did you mean "${meant}"?`);
  }
  let checked = options;
  for (const name of names) {
    const value = options[name];
    if (value === null) checked = { ...checked, [name]: undefined };
    else if (value !== undefined) check(name, value, kinds[name]!);
  }
  return checked;
}

/** Whether two names differ only in case and underscores, and, unless they are short, in one slip of the hand. */
function looksLike(given: string, name: string): boolean {
  const [one, other] = [given, name].map((text) => text.toLowerCase().replace(/[_-]/g, '')) as [
    string,
    string,
  ];
  if (one === other) return true;
  if (name.length < 4) return false;
  let same = 0;
  while (one[same] === other[same]) same++;
  const restsAgree = (skipOne: number, skipOther: number): boolean =>
    one.slice(same + skipOne) === other.slice(same + skipOther);
  const isSwap = one[same] === other[same + 1] && one[same + 1] === other[same] && restsAgree(2, 2);
  return isSwap || restsAgree(1, 0) || restsAgree(0, 1) || restsAgree(1, 1);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function kindOf(expected: string, accepts: (value: unknown) => boolean): Kind {
  return (value) => (accepts(value) ? undefined : { path: '', expected, value });
}

export function optional(kind: Kind): Kind {
  return (value) => (value === undefined || value === null ? undefined : kind(value));
}

export function either(expected: string, ...kinds: readonly Kind[]): Kind {
  return kindOf(expected, (value) => kinds.some((kind) => !kind(value)));
}

export function oneOf(choices: readonly (string | number)[]): Kind {
  const listed = choices.map((choice) => JSON.stringify(choice)).join(', ');
  return kindOf(listed.replace(/, (?=[^,]*$)/, ' or '), (value) => choices.includes(value as string));
}

export function whole(least: number, most = Number.MAX_SAFE_INTEGER): Kind {
  return kindOf(
    `a whole number from ${least} ${most === Number.MAX_SAFE_INTEGER ? 'up' : `to ${most}`}`,
    (value) => Number.isInteger(value) && (value as number) >= least && (value as number) <= most,
  );
}

export function arrayOf(kind: Kind): Kind {
  return (value) => {
    if (!Array.isArray(value)) return { path: '', expected: 'an array', value };
    for (let index = 0; index < value.length; index++) {
      const fault = kind(value[index]);
      if (fault) return { ...fault, path: `[${index}]${fault.path}` };
    }
    return undefined;
  };
}

/** An object with these members, and any others. One that has none of them is blamed as a whole. */
export function having(expected: string, members: Readonly<Record<string, Kind>>): Kind {
  const names = Object.keys(members);
  return (value) => {
    if (!isRecord(value)) return { path: '', expected, value };
    for (const name of names) {
      const fault = members[name]!(value[name]);
      if (!fault) continue;
      const isAlike = names.some((own) => value[own] !== undefined);
      return isAlike ? { ...fault, path: `.${name}${fault.path}` } : { path: '', expected, value };
    }
    return undefined;
  };
}

export const anything: Kind = () => undefined;
export const aString = kindOf('a string', (value) => typeof value === 'string');
export const aFunction = kindOf('a function', (value) => typeof value === 'function');
export const anArray = kindOf('an array', Array.isArray);
export const aNumber = kindOf('a number', (value) => typeof value === 'number' && !Number.isNaN(value));
export const anInteger = kindOf('a whole number', Number.isInteger);
/** Hosts pass bits, so 0 and 1 will do. */
export const aBoolean = kindOf('true or false', (value) => [true, false, 0, 1].includes(value as number));
/** A limit, which may be `Infinity`. */
export const aCount = either(
  'a whole number from 0 up',
  whole(0),
  kindOf('Infinity', (value) => value === Infinity),
);
export const someBytes = kindOf(
  'a Uint8Array',
  (value) => Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value),
);
export const anIterable = kindOf(
  'an array or another iterable',
  (value) => typeof value === 'object' && value !== null && Symbol.iterator in value,
);

// What more than one package takes.

/** Refused later, and with a better message, if it is beyond the chip's bus. */
export const anAddress = either('an address, as a whole number', whole(0));
export const aVariant = having('a Variant, such as mos6502 from @cpu65/nmos6502/definition', {
  id: aString,
  opcodes: anArray,
  widths: anArray,
});
export const aCpu = having('a CPU', { getRegisters: aFunction, step: aFunction });
export const aSymbolTable = having('a SymbolTable', { nameAt: aFunction, addressOf: aFunction });
export const aSegment = having('{ address, bytes }', { address: whole(0), bytes: someBytes });
export const aProgram = having('a Program, as readProgram() and assemble() give', {
  segments: arrayOf(aSegment),
  entry: optional(whole(0)),
  rom: optional(someBytes),
  banks: optional(arrayOf(aSegment)),
  symbols: optional(aSymbolTable),
});
export const aProgramIo = either(
  'a ProgramIo, with read() and write()',
  having('', { read: aFunction }),
  having('', { write: aFunction }),
);
export const anItemWithId = having('an object with an id', {
  id: aString,
  aliases: optional(arrayOf(aString)),
});
export const aDefinition = having("a Definition, such as a variant's `definition`", {
  id: aString,
  rules: having('an object', {}),
  opcodes: kindOf('a table of instructions', (value) => typeof value === 'object' && value !== null),
  sequences: having('an object', {}),
});
export const someRegisters = having('registers, as getRegisters() gives', { pc: aNumber });
