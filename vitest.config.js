import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    setupFiles: ['test/support/setup.js'],
    // `npm test` leaves these to `npm run validate`.
    tags: [{ name: 'long' }],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    isolate: false,
    // By default two cores get a single worker.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // Node loads the built package itself, as it does for users.
    server: { deps: { external: [/\/(build|dist)\//] } },
  },
});
