// Run in a variant package after tsc: compiles to dist/engines/<id>.js each definition that src/engines declares.
// The others run their parent's code.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { emitModule } from '@cpu65/core/compiler';

const chips = await import(pathToFileURL('dist/chips.js'));
const operations = await import(pathToFileURL('dist/operations.js'));

mkdirSync('dist/engines', { recursive: true });
for (const definition of Object.values(chips)) {
  if (!existsSync(`src/engines/${definition.id}.d.ts`)) continue;
  writeFileSync(
    `dist/engines/${definition.id}.js`,
    emitModule(definition, { '../operations.js': operations }, { isBuiltIn: true }),
  );
}
