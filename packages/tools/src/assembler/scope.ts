import { FileError, type FilePlace } from '../file-error.js';
import { SymbolTable } from '../symbols/symbol-table.js';
import { quoted } from '../text/printable.js';
import type { Definition } from './expression.js';

/** `asl a` could not be told from a shift of memory if this were a label. */
const ACCUMULATOR = /^a$/i;

/** Names, matched exactly where that is possible and otherwise in any letter case. */
class Namespace {
  private readonly exact = new Map<string, Definition>();
  private readonly folded = new Map<string, Definition | 'ambiguous'>();

  add(definition: Definition): void {
    const { name, place } = definition;
    const earlier = this.exact.get(name);
    if (earlier)
      throw new FileError(`${quoted(name)} is already defined on line ${earlier.place.line}`, place);
    this.exact.set(name, definition);
    this.folded.set(name.toLowerCase(), this.folded.has(name.toLowerCase()) ? 'ambiguous' : definition);
  }

  get(name: string): Definition | 'ambiguous' | undefined {
    return this.exact.get(name) ?? this.folded.get(name.toLowerCase());
  }
}

/** The names that one line of source can see. Declaring a name gives the scope of what follows it. */
export class Scope {
  constructor(
    private readonly globals = new Namespace(),
    private readonly locals = new Namespace(),
    private readonly unnamed: Definition[] = [],
    private readonly unnamedBefore = 0,
  ) {}

  /** An empty name declares an unnamed label. */
  declare(definition: Definition): Scope {
    const { name, place } = definition;
    if (ACCUMULATOR.test(name)) throw new FileError(`${quoted(name)} is a register, not a name`, place);
    if (name === '') return new Scope(this.globals, this.locals, this.unnamed, this.unnamed.push(definition));
    this.namespaceOf(name).add(definition);
    return isLocal(name) ? this : new Scope(this.globals, new Namespace(), this.unnamed, this.unnamedBefore);
  }

  find(name: string, place: FilePlace): Definition {
    const found = this.namespaceOf(name).get(name);
    if (typeof found === 'object') return found;
    if (found) throw new FileError(`${quoted(name)} matches several names that differ only in case`, place);
    const hint = isLocal(name) ? ' between the ordinary names before and after this line' : '';
    throw new FileError(`${quoted(name)} is not defined${hint}`, place);
  }

  /** What `:+`, `:--` and the like refer to. */
  findUnnamed(reference: string, place: FilePlace): Definition {
    const steps = reference.length - 1;
    const forward = reference.endsWith('+');
    const found = this.unnamed[forward ? this.unnamedBefore + steps - 1 : this.unnamedBefore - steps];
    if (found) return found;
    throw new FileError(
      `too few unnamed labels ${forward ? 'follow' : 'precede'} ${quoted(reference)}`,
      place,
    );
  }

  private namespaceOf(name: string): Namespace {
    return isLocal(name) ? this.locals : this.globals;
  }
}

function isLocal(name: string): boolean {
  return name.startsWith('@');
}

/** The named definitions whose values could be addresses. */
export function symbolTableOf(definitions: readonly Definition[]): SymbolTable {
  return new SymbolTable(
    definitions
      .map(({ name, value, constant }) => ({ name, address: Number(value), ...(constant && { constant }) }))
      .filter(({ name, address }) => name !== '' && address >= 0 && address < 2 ** 24),
  );
}
