// Joins the modules into one file. V8 folds a module's own constants into the code that goes in and out of
// WebAssembly, but loads and checks imported ones every time.
import { defineConfig } from 'vite';

export default defineConfig({
  logLevel: 'warn',
  build: {
    ssr: 'src/index.ts',
    target: 'es2022',
    sourcemap: true,
    emptyOutDir: false,
    rolldownOptions: {
      external: [/^@cpu65\//, './built-in-trees.js'],
      makeAbsoluteExternalsRelative: false,
      output: { comments: false, topLevelVar: false },
    },
  },
});
