// Run in a package once it is built. Writes its exports, and those of our packages that it needs, as one minified
// file with no imports: dist/standalone.js, a module, and dist/standalone.classic.js, which adds to the global `cpu65`.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'vite';

const ENTRY = '\0standalone';
const { name, version, license, dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const parts = [
  resolve('dist/index.js'),
  ...Object.keys(dependencies).filter((id) => id.startsWith('@cpu65/')),
];

const output = {
  minify: true,
  // V8 folds a top-level `const` into the code that uses it, but not a `var`.
  topLevelVar: false,
  comments: false,
  postBanner: `/*! ${name} ${version} | ${license} License */`,
};

await build({
  configFile: false,
  logLevel: 'warn',
  plugins: [
    {
      name: 'entry',
      resolveId: (id) => (id === ENTRY ? id : undefined),
      load: (id) =>
        id === ENTRY ? parts.map((part) => `export * from ${JSON.stringify(part)};`).join('\n') : undefined,
    },
  ],
  build: {
    target: 'es2022',
    emptyOutDir: false,
    rolldownOptions: {
      input: ENTRY,
      preserveEntrySignatures: 'strict',
      output: [
        { ...output, format: 'es', entryFileNames: 'standalone.js' },
        {
          ...output,
          format: 'iife',
          entryFileNames: 'standalone.classic.js',
          name: 'cpu65',
          extend: true,
          strict: true,
        },
      ],
    },
  },
});
