// Gathers the built command and all that it imports into a few files, dist/bundle*.js, for bin/cpu65.js.
import { defineConfig } from 'vite';

export default defineConfig({
  logLevel: 'warn',
  ssr: { noExternal: true },
  build: {
    ssr: 'dist/index.js',
    target: 'node20',
    emptyOutDir: false,
    license: { fileName: 'bundle-licenses.md' },
    rolldownOptions: {
      output: {
        entryFileNames: 'bundle.js',
        chunkFileNames: 'bundle-[name].js',
        comments: false,
        // V8 can bind a call of a top-level `const` once and for all, so the engines would be slower as `var`.
        topLevelVar: false,
      },
    },
  },
});
