import { defaultExclude, defineConfig } from 'vitest/config'
import { guides } from './dist/index.js'
import { skipReasons } from './test/support/skip-reasons.js'

export default defineConfig({
  plugins: [guides({ markdown: ['README.md', 'docs/*.md'] })],
  test: {
    include: ['test/**/*.test.ts'],
    exclude: [...defaultExclude, 'test/released/project/**'],
    // Most tests start Vitest, bash or Docker. None of them is timed: these limits only end a hang.
    testTimeout: 240_000,
    hookTimeout: 240_000,
    maxWorkers: 3,
    reporters: ['default', skipReasons],
    server: { deps: { external: [/\/dist\//] } },
  },
})
