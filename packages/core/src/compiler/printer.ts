import type { Cycle, Step } from '../definition/steps.js';
import type { LatchName, Value } from '../definition/values.js';
import { inline } from './inliner.js';

/** Gives the name by which generated code knows one of the definition's functions or objects. */
export type Linker = (target: object) => string;

/** Source that tests whether a poll could find anything. */
export const POLL_IS_DUE = 's.urgency > s.irqDisable';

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

/** Source that must come after the last bus call before any call of a `residentFunction`. */
export const ADMIT_STATE = 'if (stateSource.get(s) !== s) specializer.admit(s);';

/** A function that takes its state through the engine's door, which makes it a constant for a CPU that runs alone. */
export function residentFunction(name: string, body: readonly string[], parameters = 'state'): string[] {
  return stateFunction(name, ['const s = stateSource.get(state);', ...body], parameters);
}

/** A number as source text. */
export function literal(value: number): string {
  return value > 9 ? `0x${value.toString(16)}` : String(value);
}

/** Turns values and single steps into JavaScript, where `s` is the state and `bus` its bus. */
export class Printer {
  constructor(
    private readonly link: Linker,
    private readonly latch: (name: LatchName) => string,
  ) {}

  value(value: Value): string {
    if (typeof value === 'number') return literal(value);
    switch (value.kind) {
      case 'register':
        return `s.${value.name}`;
      case 'latch':
        return this.latch(value.name);
      case 'byteRead':
        return 'byte';
      case 'labelled':
        return this.value(value.value);
      case 'call': {
        const args = ['s', ...value.args.map((arg) => this.value(arg))];
        return inline(value.target, args) ?? `${this.link(value.target)}(${args.join(', ')})`;
      }
      case 'not':
        return `!${this.operand(value.test)}`;
      case 'binary':
        return `${this.operand(value.left)} ${value.operator} ${this.operand(value.right)}`;
      case 'choice':
        return `${this.operand(value.test)} ? ${this.operand(value.yes)} : ${this.operand(value.no)}`;
    }
  }

  /** A step that is not a cycle and holds none. */
  work(step: Exclude<Step, Cycle>): string[] {
    if (step.kind === 'assign') return [`${this.value(step.place)} = ${this.value(step.value)};`];
    if (step.kind === 'perform') return [`${this.value(step.call)};`];
    const inner = step.steps.flatMap((next) => (next.kind === 'cycle' ? [] : this.work(next)));
    return block(`if (${this.value(step.condition.test)})`, inner);
  }

  /** A cycle's poll and its bus call, which leaves what it reads in `byte` if `keepsByte`. */
  busCall(cycle: Cycle, keepsByte: boolean): string[] {
    const { direction, polls = false, signalsIfInterrupted } = cycle;
    const address = this.value(cycle.address);
    const signals = literal(cycle.signals);
    const due = polls === true ? POLL_IS_DUE : polls !== false && `${POLL_IS_DUE} && ${this.operand(polls)}`;
    const polling = due ? [`if (${due}) s.poll();`] : [];
    if (direction === 'write')
      return [...polling, `bus.write(${address}, ${this.value(cycle.value ?? 0)}, ${signals});`];
    if (direction === 'read') {
      const read = `bus.read(${address}, ${signals})`;
      return [...polling, keepsByte ? `byte = ${read} & 0xff;` : `${read};`];
    }
    const idle = `if (bus.idle === undefined) bus.read(at, ${signals}); else bus.idle(at, ${signals});`;
    if (!due || signalsIfInterrupted === undefined) return [`at = ${address};`, ...polling, idle];
    return [
      `at = ${address};`,
      `if (${due} && s.poll()) bus.read(at, ${literal(signalsIfInterrupted)});`,
      `else ${idle}`,
    ];
  }

  private operand(value: Value): string {
    if (typeof value === 'number') return literal(value);
    if (value.kind === 'labelled') return this.operand(value.value);
    return value.kind === 'binary' || value.kind === 'choice' ? `(${this.value(value)})` : this.value(value);
  }
}

/** Whether source lines use a variable. */
export function mentions(lines: readonly string[], name: string): boolean {
  const use = new RegExp(`(?<![.\\w])${name}\\b`);
  return lines.some((line) => use.test(line));
}

/** Declares the variables that source lines use. */
export function declarations(lines: readonly string[]): string[] {
  const used = new Set(lines.join('\n').match(/(?<![.\w])(byte|at|left|address|pointer|data|t\d+)\b/g));
  return used.size === 0 ? [] : [`let ${[...used].map((name) => `${name} = 0`).join(', ')};`];
}

/** Functions of `s`, in which equal bodies are kept once. */
export class FunctionPool {
  private readonly namesByBody = new Map<string, string>();
  readonly lines: string[] = [];

  /** @param taken - The names in use in the module; those chosen here are added. */
  constructor(
    private readonly taken: Set<string>,
    private readonly print = stateFunction,
  ) {}

  /** The name of the function with this body. A new one takes the first free name. */
  add(names: readonly string[], body: readonly string[]): string {
    const key = body.join('\n');
    const known = this.namesByBody.get(key);
    if (known) return known;
    const name = claimName(this.taken, names);
    this.namesByBody.set(key, name);
    this.lines.push(...this.print(name, body));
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
