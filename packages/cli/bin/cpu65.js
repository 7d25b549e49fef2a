#!/usr/bin/env node
// Not built, so that npm can link the command before the first build.

const args = process.argv.slice(2);

// The bundle loads in a third of the time that its hundreds of modules take. But a plug-in imports the packages
// themselves, and the command must then use those same copies.
const hasPlugin = args.some((arg) => arg.startsWith('--plugin'));
const { main } = await (hasPlugin ? import('../dist/index.js') : import('../dist/bundle.js'));

await main(args);
