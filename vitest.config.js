import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 120_000,
    // scripts/test.js adds up the JSON reports.
    reporters: ['default', ['json', { outputFile: '.turbo/tests.json' }]],
    // Built packages load as Node loads them for users; vitest's module wrapper would slow the engines.
    server: { deps: { external: [/\/dist\//] } },
  },
});
