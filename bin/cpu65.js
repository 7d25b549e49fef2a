#!/usr/bin/env node
// The root package's command. `npx cpu65` comes here in a checkout too, and must then run the latest build.
import { existsSync } from 'node:fs';

const command = ['../packages/cli/bin/cpu65.js', '../dist/cli/bin/cpu65.js']
  .map((path) => new URL(path, import.meta.url))
  .find((url) => existsSync(new URL('../dist/bundle.js', url)));

if (command) {
  await import(command.href);
} else {
  // Bun installs a git URL without building it, and reports success.
  console.error(
    'cpu65: this copy was never built. In a checkout, run `npm ci`. For a project, then run `npm pack`, and install the tarball.',
  );
  process.exitCode = 1;
}
