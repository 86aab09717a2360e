// The Vitest config that "vitest-guides run" makes of a guides.config.mjs. Vitest loads it again when it restarts.
import { dirname, join } from 'node:path'
import type { Plugin, ViteUserConfig } from 'vitest/config'
import type { Vitest, VitestPluginContext } from 'vitest/node'
import { type Diagnostic, gathering } from '../diagnostics/diagnostic.js'
import { cacheFolderOf } from '../files/store.js'
import { loadGuidesConfig } from '../read/guides-config.js'
import { guidesFrom } from '../vitest/plugin.js'
import { tell } from '../vitest/running/print.js'

const file = process.env.VITEST_GUIDES_CONFIG!
const root = dirname(file)

/** Vitest would end on a config that it cannot load, so it is restarted only for one that is sound. */
async function reload(vitest: Vitest): Promise<void> {
  const faults: Diagnostic[] = []
  if (await gathering(faults, loadGuidesConfig(file))) vitest.vite.watcher.emit('change', vitest.vite.config.configFile)
  else tell(vitest, faults)
}

/** With no `--outputFile`, Vitest 5 would write these reports into the project. Vitest 4 prints them. */
function printReports({ config }: Vitest): void {
  for (const reporter of config.reporters)
    if (Array.isArray(reporter) && ['json', 'junit'].includes(reporter[0]))
      reporter[1] = { ...reporter[1], stdout: true }
}

const forTheCommand = {
  name: 'vitest-guides:run',
  configureVitest({ vitest }: VitestPluginContext): void {
    printReports(vitest)
    vitest.vite.watcher.on('all', (event, path) => {
      if (path === file && event !== 'unlink') reload(vitest).catch((error) => vitest.logger.error(error))
    })
  },
} as Plugin

export default {
  root,
  // Nothing of the project but its guides is read, and nothing is left in it.
  cacheDir: join(cacheFolderOf(root), 'vite'),
  envDir: false,
  publicDir: false,
  css: { postcss: {} },
  plugins: [guidesFrom(await loadGuidesConfig(file), file), forTheCommand],
  // Vitest 5 has this cache, and would make a node_modules for it.
  test: { include: [], ...{ fsModuleCache: false } },
} satisfies ViteUserConfig
