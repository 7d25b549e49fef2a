import { createRequire } from 'node:module';

/** The version of this package. */
export const { version } = createRequire(import.meta.url)('@cpu65/cli/package.json') as { version: string };
