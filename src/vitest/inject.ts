import { relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import { escapePath } from 'tinyglobby'
import type { Reporter, Vitest, VitestPluginContext } from 'vitest/node'
import { Store } from '../files/store.js'
import { escapeRegExp } from '../files/text.js'
import { Batch, type BatchSettings } from '../judge/batch.js'
import type { Project } from '../model/project.js'
import { forcePool, setTestFiles, setWorkers, v8ProviderOf } from './private-parts.js'
import { nameBeside } from './project-names.js'
import { followRequests } from './running/asked-again.js'
import { Coordinator } from './running/coordinator.js'
import { countCoverage } from './running/coverage.js'
import { reportLooseEnds } from './running/whole-project.js'
import { GuidePool } from './running/pool.js'
import { runReporter } from './running/reporter.js'
import { Round } from './running/round.js'
import { scheduleFor } from './running/schedule.js'
import type { Thread } from './running/thread.js'
import { testModules } from './test-modules.js'
import { filesFor } from './test-names.js'
import { Catalogue } from './watching/catalogue.js'
import { includeChangedGuides } from './watching/changed.js'
import { WatchMemory } from './watching/resuming.js'
import { UsedFiles } from './watching/used-files.js'
import { untilWatched, watchGuides } from './watching/watch.js'

const LIVE_AFTER_MILLISECONDS = 3000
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
  const { configFile } = project
  const name = claimName(vitest, selectedName ?? nameBeside(host.name), project)
  if (name === undefined) {
    await spare?.worker.terminate()
    return
  }
  // --project has selected the project that has the plugin, and so means its guides too.
  const filters = vitest.config.project
  if (filters.length && !filters.some((filter) => filter.startsWith('!'))) filters.push(name)
  const { watch } = vitest.config
  const catalogue = new Catalogue(project)
  const memory = watch ? new Store() : undefined
  const resuming = watch ? new WatchMemory(vitest, catalogue) : undefined
  const rewritten = new Map<string, Buffer>()
  const progress: BatchSettings['progress'] = {
    after: LIVE_AFTER_MILLISECONDS,
    onLine: (guide, step, line) => vitest.logger.log(`${guide.name} > ${step}: ${line}`),
  }
  const used = new UsedFiles()
  const takeRequest = followRequests(vitest)
  let isAskedAgain = false
  const coordinator = new Coordinator((ahead): Round => {
    const { snapshotOptions, testNamePattern } = tests!.serializedConfig
    const provider = v8ProviderOf(vitest)
    const batch = new Batch({
      project,
      update: snapshotOptions.updateSnapshot,
      isCI: !['', '0', 'false'].includes(process.env.CI ?? ''),
      memory,
      isAskedAgain,
      watching: resuming?.watching,
      withCoverage: provider !== undefined,
      onUsage({ prose, scenario }, usage) {
        used.note(prose.file, usage)
        if (provider && usage.coverage?.length)
          countCoverage(provider, tests!, `${prose.file} ${scenario}`, usage.coverage)
      },
      progress: watch ? progress : undefined,
      onRewrite: (file, content) => rewritten.set(file, content),
    })
    return new Round({ batch, catalogue, namePattern: testNamePattern, ahead })
  })
  const pool = new GuidePool(coordinator, spare)
  const include = (files: string[]): string[] => files.map((file) => escapePath(relative(project.root, file)))

  await catalogue.refresh()
  vitest.onClose(async () => {
    await Promise.all([coordinator.endRound(), pool.close(), resuming?.parking.close()])
  })
  // In watch mode the pattern can change, so every file must stay known to Vitest.
  const pattern = watch ? undefined : vitest.config.testNamePattern
  const files = pattern ? await filesFor(pattern, catalogue, project) : catalogue.testFiles
  const [tests] = await injectTestProjects({
    // Vitest 5 would otherwise load the user's config again, and this plugin with it.
    extends: false as never,
    root: project.root,
    plugins: [testModules(catalogue, project, () => coordinator.isRunning)],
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
  reportLooseEnds(vitest, { project, catalogue, tests, configFile })
  if (!tests) return
  await includeChangedGuides(vitest, catalogue)

  const { retry, bail, diff, sequence } = host.config
  const groupOrder = Math.max(...vitest.projects.map(({ config }) => config.sequence.groupOrder)) + 1
  forcePool(tests, pool, { retry, bail, diff, sequence: { ...sequence, groupOrder }, includeTaskLocation: true })
  setWorkers(tests, (await scheduleFor([], tests, host, project)).workers)
  const starter: Reporter = {
    async onTestRunStart(specifications) {
      isAskedAgain = takeRequest()
      resuming?.noteSelected(specifications, tests)
      const { workers, ahead } = await scheduleFor(specifications, tests, host, project)
      setWorkers(tests, workers)
      await coordinator.startRound(ahead)
    },
    // Vitest 5 waits for the run to end before it restarts.
    async onServerRestart() {
      await Promise.all([coordinator.round?.stop(), resuming?.parking.close()])
    },
  }
  vitest.config.reporters.unshift(
    starter,
    runReporter(tests, coordinator, () => watch && pool.prepare()),
  )
  if (!watch) return
  watchGuides({
    vitest,
    project,
    catalogue,
    used,
    rewritten,
    isRunning: () => coordinator.isRunning,
    onRefresh: () => setTestFiles(tests, include(catalogue.testFiles)),
    onOutdated: (file) => void coordinator.stop(file),
    onSaved: async (file) => coordinator.round?.stopIfOutdated(file),
  })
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
