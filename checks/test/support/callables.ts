// Everything public that takes an argument, found in the packages' declarations.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { checker, entries, exportsOf, original } from './declarations.js';

/** The interfaces whose objects hosts get from us. The rest are for hosts to implement. */
const OUR_INTERFACES = ['IigsTimer', 'InputFile', 'Machine', 'MachineType', 'Timer', 'Variant'];

export interface Parameter {
  readonly name: string;
  readonly type: ts.Type;
  readonly isOptional: boolean;
}

export interface Callable {
  /** `hex`, `new MemoryMap`, `Debugger.step`, or for a setter `BaseCpu.pc=`. */
  readonly name: string;
  /** The entry that exports it, as `core/engine`. */
  readonly entry: string;
  readonly parameters: readonly Parameter[];
  /** Whether the first of the values is the object that it is called on. */
  readonly hasReceiver: boolean;
  call(values: unknown[]): unknown;
}

function parametersOf(signature: ts.Signature): Parameter[] {
  return signature.parameters.map((symbol) => {
    const node = symbol.valueDeclaration as ts.ParameterDeclaration;
    const type = checker.getTypeOfSymbol(symbol);
    return {
      name: ts.isIdentifier(node.name) ? symbol.name : '',
      type: node.dotDotDotToken ? type.getNumberIndexType()! : type,
      isOptional: checker.isOptionalParameter(node),
    };
  });
}

function* membersOf(type: ts.Type, entry: string, owner?: object): Generator<Callable> {
  for (const member of type.getProperties()) {
    const [{ name: key }, node] = [member, member.declarations?.at(-1)];
    const ownerName = (node?.parent as ts.ClassDeclaration | undefined)?.name?.text;
    if (!node || !ownerName || node.getSourceFile().fileName.includes('/node_modules/')) continue;
    if (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier) continue;
    const memberType = checker.getTypeOfSymbol(member);
    const common = { name: `${ownerName}.${key}`, entry, hasReceiver: !owner };
    if (member.flags & ts.SymbolFlags.SetAccessor) {
      const parameters = [{ name: key, type: memberType, isOptional: false }];
      yield {
        ...common,
        name: `${common.name}=`,
        parameters,
        call: ([on, value]) => void (on![key] = value),
      };
    } else if (member.flags & ts.SymbolFlags.Method) {
      const parameters = parametersOf(memberType.getNonNullableType().getCallSignatures()[0]);
      const call = (values) => (owner ? owner[key](...values) : values[0][key](...values.slice(1)));
      yield { ...common, parameters, call };
    }
  }
}

function* callablesOf(exported: ts.Symbol, value, entry: string): Generator<Callable> {
  const [{ name }, symbol] = [exported, original(exported)];
  if (typeof value === 'function') {
    const type = checker.getTypeOfSymbol(symbol);
    const [signature] = [...type.getCallSignatures(), ...type.getConstructSignatures()];
    const common = { entry, parameters: parametersOf(signature), hasReceiver: false };
    if (!(symbol.flags & ts.SymbolFlags.Class))
      return yield { ...common, name, call: (values) => value(...values) };
    yield { ...common, name: `new ${name}`, call: (values) => new value(...values) };
    yield* membersOf(type, entry, value);
  }
  if (typeof value === 'function' || OUR_INTERFACES.includes(name))
    yield* membersOf(checker.getDeclaredTypeOfSymbol(symbol), entry);
}

export async function publicCallables(): Promise<Callable[]> {
  const found = new Map<string, Callable>();
  for (const entry of entries.filter(({ types }) => types)) {
    const module = await import(pathToFileURL(join(entry.owner.folder, entry.file)).href);
    for (const symbol of exportsOf(entry)) {
      for (const callable of callablesOf(symbol, module[symbol.name], entry.path))
        if (callable.parameters.length > 0 && !found.has(callable.name)) found.set(callable.name, callable);
    }
  }
  return [...found.values()];
}
