import { addressText } from '../address.js';
import { instructionSetOf } from '../assembler/instruction-set.js';
import { family } from '../family.js';
import type { SymbolTable } from '../symbols/symbol-table.js';
import type { Instruction } from './instruction.js';

/** The names in a disassembly that is to be assembled again: each one legal, and none used twice. */
export class SourceNames {
  private readonly starts: ReadonlySet<number>;
  private readonly names = new Map<number, string>();
  private readonly taken = new Set<string>();

  constructor(
    instructions: readonly Instruction[],
    private readonly symbols: SymbolTable | undefined,
  ) {
    this.starts = new Set(instructions.map(({ address }) => address));
    // Labels are named before any line is written, as a branch may go back to one.
    if (symbols) for (const address of this.starts) this.nameOf(address);
    for (const { target } of instructions) {
      if (target !== undefined && this.isLabel(target) && !this.nameOf(target)) {
        this.give(target, addressText(target).replace('$', 'L'));
      }
    }
  }

  /** Whether a name for `address` can stand before an instruction. Any other is defined as a constant. */
  isLabel(address: number): boolean {
    return this.starts.has(address);
  }

  nameOf(address: number): string | undefined {
    const given = this.names.get(address);
    const wanted = given ? undefined : this.symbols?.nameAt(address);
    return wanted ? this.give(address, legalName(wanted)) : given;
  }

  /** The definitions of the names that have been asked for and are not labels. */
  constants(): string[] {
    return [...this.names]
      .filter(([address]) => !this.isLabel(address))
      .sort(([first], [second]) => first - second)
      .map(([address, name]) => `${name} = ${addressText(address)}`);
  }

  private give(address: number, wanted: string): string {
    let name = wanted;
    while (this.taken.has(name)) name += addressText(address).replace('$', '_');
    this.taken.add(name);
    this.names.set(address, name);
    return name;
  }
}

/** ca65 keeps the mnemonics, and the letters of the registers and size prefixes, for itself. */
function legalName(name: string): string {
  const plain = name.replace(/\W/g, '_');
  const isReserved =
    /^(\d|[axyszf]$)/i.test(plain) ||
    family.some((variant) => instructionSetOf(variant).has(plain.toUpperCase()));
  return isReserved ? `_${plain}` : plain;
}
