import { defaultExclude, defineConfig } from 'vitest/config'
import { guides } from './dist/index.js'
import { skipReasons } from './test/support/skip-reasons.js'

// These pages start in a project that has Vitest and this package. Links stand in for the installation, which would
// need a network. The command `vitest-guides` is this project's own, and so needs none.
const IN_A_PROJECT = {
  include: ['README.md', 'docs/{ci,command,first-guide,own-tool,pages,preguide,prose}.md'],
  env: ['npm_config_offline=true', 'npm_config_progress=false'],
  setup: `
    mkdir -p node_modules/.bin
    ln -s "$PROJECT_DIR" node_modules/vitest-guides
    ln -s "$PROJECT_DIR/node_modules/vitest" node_modules/
    ln -s ../vitest/vitest.mjs node_modules/.bin/vitest
    echo '{ "private": true }' >package.json
  `,
}

export default defineConfig({
  plugins: [guides({ markdown: [IN_A_PROJECT, 'docs/*.md'] })],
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
