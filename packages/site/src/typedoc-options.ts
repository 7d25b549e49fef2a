import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import type { TypeDocOptions } from 'typedoc';
import { inRepository, inSite } from './paths.js';

/** The packages' entry points are those of their `exports`. */
export function typedocOptions(): TypeDocOptions {
  const packages = readdirSync(inRepository('packages')).filter((name) => name !== basename(inSite()));
  const highlightLanguages = ['typescript', 'javascript', 'shellscript', 'json', 'asm'] as const;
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
      requiredToBeDocumented: ['Class', 'Enum', 'Function', 'Interface', 'TypeAlias', 'Variable'],
    },
    readme: inRepository('README.md'),
    projectDocuments: [inRepository('docs', '*.md')],
    highlightLanguages: [...highlightLanguages],
    navigationLinks: { Playground: 'playground/index.html' },
    hideGenerator: true,
    logLevel: 'Warn',
  };
}
