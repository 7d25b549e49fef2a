// Prints what the packages export, from their built declarations, without comments or private members.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { byName, checker, entries, exportsOf, original } from './declarations.js';

const printer = ts.createPrinter({ removeComments: true });

function print(symbol: ts.Symbol): string {
  const { name, declarations = [] } = original(symbol);
  const text = declarations
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()))
    .join('\n')
    .replace(/^(export )?(declare )?/gm, '')
    .replace(/^ *(#private|private (?!constructor).*);\n/gm, '')
    .replace(/import\("[^"]*"\)\./g, '');
  return symbol.name === name ? text : `${text} // exported as ${symbol.name}`;
}

/** What exports mention but no entry exports, such as a base class. Users depend on it all the same. */
function mentionedOnly(): ts.Symbol[] {
  const exported = new Set(entries.flatMap(exportsOf).map(original));
  const reached = new Set(exported);
  const isOurs = (node: ts.Node) => !node.getSourceFile().fileName.includes('/node_modules/');
  const isTopLevel = (node: ts.Node) =>
    ts.isVariableDeclaration(node) || (node.parent && ts.isSourceFile(node.parent));
  const visit = (node: ts.Node): void => {
    const found = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
    const symbol = found && original(found);
    if (symbol?.declarations?.some((place) => isOurs(place) && isTopLevel(place))) reached.add(symbol);
    ts.forEachChild(node, visit);
  };
  // A set's iterator also yields what is added on the way.
  for (const symbol of reached) symbol.declarations?.forEach(visit);
  return [...reached].filter((symbol) => !exported.has(symbol)).sort(byName);
}

const section = (title: string, lines: string[]) => [`## ${title}`, '', '```ts', ...lines, '```', ''];

async function entrySection(entry, index: number, siblings): Promise<string[]> {
  const title = `@cpu65/${entry.path}`;
  if (!entry.types) return [`## ${title}`, '', 'Data.', ''];
  const declared = exportsOf(entry);
  const earlier = new Set(siblings.slice(0, index).flatMap(exportsOf).map(original));
  const atRunTime = Object.keys(await import(pathToFileURL(join(entry.owner.folder, entry.file)).href));
  const undeclared = atRunTime.filter((name) => !declared.some((symbol) => symbol.name === name));
  return section(title, [
    ...declared.map((symbol) =>
      earlier.has(original(symbol)) ? `// ${symbol.name}: as above` : print(symbol),
    ),
    ...undeclared.map((name) => `// ${name}: internal, no types`),
  ]);
}

export async function apiReport(name: string): Promise<string> {
  const own = entries.filter(({ owner }) => owner.name === name);
  const hidden = mentionedOnly().filter(({ declarations }) =>
    declarations![0].getSourceFile().fileName.includes(`/packages/${name}/`),
  );
  return [
    `# The public API of @cpu65/${name}`,
    '',
    'Written by `npm run api`. Whatever is listed here stays in every later release.',
    '',
    ...(await Promise.all(own.map(entrySection))).flat(),
    ...(hidden.length > 0 ? section('Mentioned by exports, but not exported', hidden.map(print)) : []),
  ].join('\n');
}
