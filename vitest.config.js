import { defineConfig } from 'vitest/config';

const project = (name, include, more) => ({
  test: { name, include, testTimeout: 60_000, hookTimeout: 120_000, ...more },
});

export default defineConfig({
  test: {
    reporters: 'dot',
    projects: [
      project('unit', ['test/{schemas,connector,server,cli}/**/*.test.ts']),
      project('stores', ['test/stores/*.test.ts', 'test/connector/behaviour/*.test.ts'], {
        globalSetup: 'test/stores/global-setup.ts',
      }),
    ],
  },
});
