import { relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import { escapePath } from 'tinyglobby'
import type { Vitest, VitestPluginContext } from 'vitest/node'
import { escapeRegExp } from '../files/text.js'
import type { Project } from '../model/project.js'
import { GuideSet } from './guide-set.js'
import { extendChangedFiles, forcePool, selectProject, setTestFiles, setWorkers } from './private-parts.js'
import { nameBeside } from './project-names.js'
import { followRuns } from './running/reporter.js'
import { scheduleFor } from './running/schedule.js'
import type { Thread } from './running/thread.js'
import { testModules } from './test-modules.js'
import { filesFor } from './test-names.js'
import { untilWatched, watchGuides } from './watching/watch.js'

const SNAPSHOT_ENVIRONMENT = fileURLToPath(new URL('./worker/snapshot-environment.js', import.meta.url))

/** The name of the project for each set of guides. Plugins are configured all at once, so it is claimed in advance. */
const claims = new WeakMap<Vitest['config'], Map<string, string>>()

/**
 * Adds a project of its own for the guides, so that the user's other tests keep their settings.
 * `selectedName` is its name, when `--project` has asked for it by that. `spare` is a worker that is starting.
 */
export async function injectGuides(
  { vitest, project: host, injectTestProjects }: VitestPluginContext,
  project: Project,
  { selectedName, spare }: { selectedName?: string; spare?: Thread },
): Promise<void> {
  const name = claimName(vitest, selectedName ?? nameBeside(host.name), project)
  if (name === undefined) {
    await spare?.worker.terminate()
    return
  }
  selectProject(vitest, name)
  const { watch } = vitest.config
  const set = new GuideSet(project, host, spare)
  const { catalogue, pool } = set
  const include = (files: string[]): string[] => files.map((file) => escapePath(relative(project.root, file)))
  await catalogue.refresh()
  vitest.onClose(async () => {
    await Promise.all([set.stop(), pool.close()])
  })

  // In watch mode the pattern can change, so every file must stay known to Vitest.
  const pattern = watch ? undefined : vitest.config.testNamePattern
  const files = pattern ? await filesFor(pattern, catalogue, project) : catalogue.testFiles
  const [tests] = await injectTestProjects({
    // Vitest 5 would otherwise load the user's config again, and this plugin with it.
    extends: false as never,
    root: project.root,
    // Guides have no styles, and Vite would load the project's PostCSS config with its plugins.
    css: { postcss: {} },
    cacheDir: host.vite.config.cacheDir,
    plugins: [testModules(catalogue, project, () => set.isRunning)],
    test: {
      name,
      include: include(files),
      exclude: vitest.config.cliExclude ?? [],
      // A test module depends on more than its prose, which is all that the cache on disk looks at.
      ...(vitest.version.startsWith('4.') ? { experimental: { fsModuleCache: false } } : { fsModuleCache: false }),
      pool,
      snapshotEnvironment: SNAPSHOT_ENVIRONMENT,
      // Vite would make a copy of a package that is linked, and the copy would not share the worker's channel.
      server: { deps: { external: [new RegExp(escapeRegExp(SNAPSHOT_ENVIRONMENT))] } },
    },
  })
  set.tests = tests
  followRuns(vitest, set)
  if (!tests) return
  // For `--changed` and `vitest related`, Vitest follows imports. A guide has none, so it is named as changed itself.
  await extendChangedFiles(vitest, async (paths) => [...paths, ...(await catalogue.dependingOn(paths))])

  const { retry, bail, diff, sequence } = host.config
  const groupOrder = Math.max(...vitest.projects.map(({ config }) => config.sequence.groupOrder)) + 1
  forcePool(tests, pool, { retry, bail, diff, sequence: { ...sequence, groupOrder }, includeTaskLocation: true })
  setWorkers(tests, (await scheduleFor([], tests, host, project)).workers)
  if (!watch) return
  watchGuides(vitest, set, () => setTestFiles(tests, include(catalogue.testFiles)))
  await untilWatched(vitest, catalogue)
}

/** Gives no name for guides that another project has claimed, as when several extend one config. */
function claimName(vitest: Vitest, base: string, { dir, snapshots, pages }: Project): string | undefined {
  const claimed = claims.get(vitest.config) ?? new Map<string, string>()
  const key = JSON.stringify([dir, snapshots, pages.map(({ include, exclude }) => [include, exclude])])
  if (claimed.has(key)) return undefined
  const taken = [...vitest.projects.map(({ name }) => name), ...claimed.values()]
  let name = base
  for (let count = 2; taken.includes(name); count++) name = `${base} ${count}`
  claims.set(vitest.config, claimed.set(key, name))
  return name
}
