// `npm run docs`. Paths on its command line are taken from the repository's root.
import { cpSync, existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { Application, PackageJsonReader, TSConfigReader } from 'typedoc';
import { inRepository, inSite } from './paths.js';
import { typedocOptions } from './typedoc-options.js';

const { values } = parseArgs({ options: { out: { type: 'string', default: inSite('out') } } });
const out = resolve(inRepository(), values.out);

const app = await Application.bootstrap(typedocOptions(), [new PackageJsonReader(), new TSConfigReader()]);
const project = await app.convert();
if (project) {
  app.validate(project);
  await app.generateDocs(project, out);
  const playground = inSite('dist', 'playground');
  if (existsSync(playground)) cpSync(playground, join(out, 'playground'), { recursive: true });
}
if (app.logger.hasErrors() || app.logger.hasWarnings()) process.exitCode = 1;
else console.log(`The site is in ${join(out, 'index.html')}`);
