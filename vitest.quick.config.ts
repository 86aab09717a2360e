// The tests that import src/ and run no guide. They need no build, so this config loads nothing from dist/.
import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: { include: ['test/**/*.unit.test.ts'], isolate: false, testTimeout: 60_000 },
})
