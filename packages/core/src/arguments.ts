// Checks of what hosts pass in. None runs on a cycle.
import { Cpu65Error } from './errors.js';

/** A wrong argument, as an error message shows it. */
export function shown(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return String(value);
  const name = Object.prototype.toString.call(value).slice(8, -1);
  return name === 'Object' ? 'an object' : `${/^[AEIO]/.test(name) ? 'an' : 'a'} ${name}`;
}

export function refuse(name: string, expected: string, value: unknown): never {
  throw new Cpu65Error(`${name} must be ${expected}, not ${shown(value)}`);
}

export function requireWhole(name: string, value: number, least = 0, most = Number.MAX_SAFE_INTEGER): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  refuse(
    name,
    `a whole number from ${least} ${most === Number.MAX_SAFE_INTEGER ? 'up' : `to ${most}`}`,
    value,
  );
}

export function requireFunction(name: string, value: unknown): void {
  if (typeof value !== 'function') refuse(name, 'a function', value);
}

/** Refuses options that are not an object, or that hold a name which would be ignored. */
export function requireOptions(owner: string, options: unknown, names: readonly string[]): void {
  if (typeof options !== 'object' || options === null)
    refuse(`the options of ${owner}`, 'an object', options);
  const unknown = Object.keys(options).find((name) => !names.includes(name));
  if (unknown) throw new Cpu65Error(`${owner} has no option "${unknown}"; it has ${names.join(', ')}`);
}

const REGISTERS = ['a', 'x', 'y', 's', 'pc', 'p', 'd', 'dbr', 'pbr', 'e'];

/** A register is cut to its width, and takes whatever stands for a number. Anything else would become 0. */
export function requireRegister(name: string, value: number): void {
  if (value === null || Number.isNaN(Number(value))) refuse(`the register ${name}`, 'a number', value);
}

/** Refuses before any register is set. Names that are no register's pass, unless one was clearly meant. */
export function requireRegisters(values: object): void {
  if (typeof values !== 'object' || values === null) refuse("the registers' values", 'an object', values);
  const given = values as Record<string, number | undefined>;
  for (const name of REGISTERS) requireRegister(name, given[name] ?? 0);
  for (const name in given) {
    const meant = name.toLowerCase();
    if (meant !== name && REGISTERS.includes(meant) && given[meant] === undefined)
      throw new Cpu65Error(`there is no register "${name}"; did you mean "${meant}"?`);
  }
}
