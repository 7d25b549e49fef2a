// npm run docs -- [--plugin FILE]... [--out DIR]
// Paths are taken from the repository's root.
import { cpSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { createContainer } from '@cpu65/cli';
import { variants } from '@cpu65/core/container';
import { isDefined } from '@cpu65/core/definition';
import { Application, PackageJsonReader, TSConfigReader } from 'typedoc';
import { inRepository, inSite } from './paths.js';
import { loadPlugin } from './plugin.js';
import { typedocOptions } from './typedoc-options.js';

async function buildSite(out: string, pluginFiles: readonly string[]): Promise<void> {
  const registered = variants.all(await createContainer(pluginFiles));
  const app = await Application.bootstrap(typedocOptions(), [new PackageJsonReader(), new TSConfigReader()]);
  loadPlugin(app, registered.filter(isDefined));

  const project = await app.convert();
  if (project) {
    app.validate(project);
    await app.generateDocs(project, out);
    cpSync(inSite('dist', 'playground'), join(out, 'playground'), { recursive: true });
  }
  const { errorCount, warningCount } = app.logger;
  if (!project || errorCount + warningCount > 0) {
    throw new Error(`typedoc gave ${errorCount} errors and ${warningCount} warnings, which count as errors`);
  }
}

try {
  const { values } = parseArgs({
    options: {
      plugin: { type: 'string', multiple: true, default: [] },
      out: { type: 'string', default: inSite('out') },
    },
  });
  const fromRoot = (path: string): string => resolve(inRepository(), path);
  await buildSite(fromRoot(values.out), values.plugin.map(fromRoot));
  console.log(`The site starts at ${join(fromRoot(values.out), 'index.html')}`);
} catch (error) {
  console.error(`docs: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 1;
}
