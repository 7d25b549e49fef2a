// The packages' public entries, and their built declarations.
import { join } from 'node:path';
import ts from 'typescript';
import { entriesOf, publishedPackages } from '../../../scripts/packages.js';

export const entries = publishedPackages
  .flatMap((owner) => entriesOf(owner).map((entry) => ({ ...entry, owner })))
  .filter(({ isPublic }) => isPublic);
const program = ts.createProgram(
  entries.filter(({ types }) => types).map(({ owner, types }) => join(owner.folder, types)),
  { module: ts.ModuleKind.NodeNext, lib: ['lib.es2023.d.ts'], types: [] },
);
export const checker = program.getTypeChecker();

export const original = (symbol: ts.Symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
export const byName = (a: ts.Symbol, b: ts.Symbol) => a.name.localeCompare(b.name, 'en');

export function exportsOf({ owner, types }): ts.Symbol[] {
  if (!types) return [];
  const module = checker.getSymbolAtLocation(program.getSourceFile(join(owner.folder, types))!)!;
  return checker.getExportsOfModule(module).toSorted(byName);
}
