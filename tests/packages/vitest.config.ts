import { defineConfig } from 'vitest/config';

const LIMIT_MS = 20 * 60_000;

export default defineConfig({
  test: {
    include: ['tests/packages/*.slow.ts'],
    maxWorkers: 1,
    testTimeout: LIMIT_MS,
    hookTimeout: LIMIT_MS,
  },
});
