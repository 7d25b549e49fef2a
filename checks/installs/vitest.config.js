import { defineConfig } from 'vitest/config';

// Two whole builds, with no cache.
const timeout = 900_000;

export default defineConfig({ test: { testTimeout: timeout, hookTimeout: timeout, reporters: ['verbose'] } });
