import { defaultExclude, defineConfig } from 'vitest/config'
import { guides } from './dist/index.js'
import { whyNoSandbox } from './dist/machine/sandbox/bubblewrap.js'
import seedLibrary from './guides/seed-library/entry.js'
import { skipReasons } from './test/support/skip-reasons.js'

// The manual's pages start in a project that has Vitest and this package. Links stand in for the installation, which
// would need a network. The command `vitest-guides` is this project's own, and so needs none.
const IN_A_PROJECT = {
  env: ['npm_config_offline=true', 'npm_config_progress=false'],
  setup: String.raw`
    mkdir -p node_modules/.bin
    ln -s "$PROJECT_DIR" node_modules/vitest-guides
    ln -s "$PROJECT_DIR/node_modules/vitest" node_modules/
    ln -s ../vitest/vitest.mjs node_modules/.bin/vitest
    echo '{ "private": true }' >package.json

    # For pages that show scripts alone. It adds a config, and prose that names each step but the hidden ones.
    complete_examples() {
      echo "import { guides } from 'vitest-guides'; export default { plugins: [guides()] }" >vitest.config.mjs
      for guide in guides/*; do
        [ -e "$guide/en.md" ] ||
          sed -nE '/Only:/d; s/^Steps: "?([a-z-]+)"?:.*/{{ step "\1" }}\n/p' "$guide/guide.cue" >"$guide/en.md"
      done
    }
  `,
}

const areToolsRequired = process.env.REQUIRE_TOOLS === 'true'
// Bubblewrap can be installed and still be forbidden to work, so its being on PATH is not enough.
const IN_THE_SANDBOX =
  areToolsRequired || !(await whyNoSandbox()) ? { sandbox: true } : { requires: ['a-working-bwrap'] }

export default defineConfig({
  plugins: [
    guides({
      strict: true,
      markdown: [
        seedLibrary,
        { include: 'docs/adopt.md' },
        { include: 'docs/sandbox.md', ...IN_THE_SANDBOX },
        { include: 'docs/cue.md', ...IN_A_PROJECT, requires: areToolsRequired ? [] : ['cue'] },
        { include: ['README.md', 'docs/*.md'], ...IN_A_PROJECT },
      ],
    }),
  ],
  test: {
    include: ['test/**/*.test.ts'],
    exclude: [...defaultExclude, 'test/released/project*/**'],
    // Most tests start Vitest, bash or Docker. None of them is timed: these limits only end a hang.
    testTimeout: 240_000,
    hookTimeout: 240_000,
    maxWorkers: 3,
    reporters: ['default', skipReasons],
    server: { deps: { external: [/\/dist\//] } },
  },
})
