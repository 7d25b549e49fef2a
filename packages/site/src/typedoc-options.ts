import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import type { TypeDocOptions } from 'typedoc';
import { inRepository, inSite } from './paths.js';

/** The packages' entry points are those of their `exports`. */
export function typedocOptions(): TypeDocOptions {
  const packages = readdirSync(inRepository('packages')).filter((name) => name !== basename(inSite()));
  return {
    name: 'cpu65',
    entryPointStrategy: 'packages',
    entryPoints: packages.map((name) => inRepository('packages', name)),
    packageOptions: {
      disableSources: true,
      excludeExternals: true,
      // `npm run typecheck` has that job.
      skipErrorChecking: true,
      validation: { notDocumented: true },
      requiredToBeDocumented: ['Class', 'Enum', 'Interface', 'TypeAlias', 'Variable'],
    },
    readme: inRepository('README.md'),
    projectDocuments: [inRepository('docs', '*.md')],
    highlightLanguages: ['typescript', 'javascript', 'shellscript', 'json', 'asm'],
    customCss: inSite('assets', 'site.css'),
    headings: { readme: false, document: true },
    hideGenerator: true,
    logLevel: 'Warn',
  };
}
