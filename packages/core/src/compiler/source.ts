// Lays out generated JavaScript, and names its functions.

/** Indents lines by one level. */
export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

/** Source lines of `head { ... }`. */
export function block(head: string, body: readonly string[], tail = ''): string[] {
  return [`${head} {`, ...indent(body), `}${tail}`];
}

/** A function of the state. V8 needs no check on a call through a `const`, and loads `function` twice as fast as `=>`. */
export function stateFunction(name: string, body: readonly string[], parameters = 's'): string[] {
  return block(`const ${name} = function (${parameters})`, body, ';');
}

/** Source that must come after the last bus call before any call of a `specializedFunction`. */
export const ADMIT_STATE = 'if (stateSource.get(s) !== s) specializer.admit(s);';

/** A function whose state is a constant for a CPU that runs alone. */
export function specializedFunction(name: string, body: readonly string[], parameters = 'state'): string[] {
  return stateFunction(name, ['const s = stateSource.get(state);', ...body], parameters);
}

/** A number as source text. */
export function literal(value: number): string {
  return value > 9 ? `0x${value.toString(16)}` : String(value);
}

/** Functions of `s`, in which those that do the same are kept once. */
export class FunctionPool {
  private readonly namesByKey = new Map<string, string>();
  readonly lines: string[] = [];

  /** @param taken - The names in use in the module; those chosen here are added. */
  constructor(
    private readonly taken: Set<string>,
    private readonly print = stateFunction,
  ) {}

  /** The name of the function whose tree has this key. A new one takes the first free name. */
  add(key: string, names: readonly string[], body: () => readonly string[]): string {
    const known = this.namesByKey.get(key);
    if (known) return known;
    const name = claimName(this.taken, names);
    this.namesByKey.set(key, name);
    this.lines.push(...this.print(name, body()));
    return name;
  }
}

/** Takes the first of `names` that is free, or else numbers the last. */
export function claimName(taken: Set<string>, names: readonly string[]): string {
  let name = names.find((candidate) => !taken.has(candidate));
  for (let n = 2; name === undefined || taken.has(name); n++) name = `${names.at(-1)}_${n}`;
  taken.add(name);
  return name;
}
