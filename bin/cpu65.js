#!/usr/bin/env node
// The root package's command. `npx cpu65` comes here in a checkout too, and must then run the latest build.
import { existsSync } from 'node:fs';

const inCheckout = new URL('../packages/cli/bin/cpu65.js', import.meta.url);

await import(existsSync(inCheckout) ? inCheckout.href : '../dist/cli/bin/cpu65.js');
