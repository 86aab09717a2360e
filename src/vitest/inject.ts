import { relative } from 'node:path'
import { escapePath } from 'tinyglobby'
import type { Reporter, TestProject, Vitest, VitestPluginContext } from 'vitest/node'
import { startEvaluator } from '../cue/evaluator.js'
import { Store } from '../files/store.js'
import { wasEvaluated } from '../read/script/evaluate.js'
import type { GuidesOptions } from '../model/options.js'
import { type Project, resolveProject } from '../model/project.js'
import { Batch } from '../judge/batch.js'
import { Catalogue } from './watching/catalogue.js'
import { includeChangedGuides } from './watching/changed.js'
import { Coordinator } from './running/coordinator.js'
import { PROJECT_NAME } from './plugin.js'
import { GuidePool } from './running/pool.js'
import { runReporter } from './running/reporter.js'
import { providedOptions, scheduleFor } from './running/schedule.js'
import { testModules } from './test-modules.js'
import { filesFor } from './test-names.js'
import { watchGuides } from './watching/watch.js'

/** The name of the project for each set of guides. Plugins are configured all at once, so it is claimed in advance. */
const claims = new WeakMap<Vitest['config'], Map<string, string>>()

/** Adds a project of its own for the guides, so that the user's other tests keep their settings. */
export async function injectGuides(
  { vitest, project: host, injectTestProjects }: VitestPluginContext,
  options: GuidesOptions,
): Promise<void> {
  const project = resolveProject(host.config.root, options)
  const name = claimName(vitest, host, project)
  if (name === undefined) return
  // --project has selected the project that has the plugin, and so means its guides too.
  const filters = vitest.config.project
  if (filters.length && !filters.some((filter) => filter.startsWith('!'))) filters.push(name)
  const { watch } = vitest.config
  const catalogue = new Catalogue(project)
  const memory = watch ? new Store() : undefined
  const rewritten = new Map<string, Buffer>()
  const coordinator = new Coordinator(catalogue, (): Batch => {
    const { snapshotOptions, testNamePattern } = tests!.serializedConfig
    return new Batch({
      project,
      update: snapshotOptions.updateSnapshot,
      namePattern: testNamePattern,
      isCI: !['', '0', 'false'].includes(process.env.CI ?? ''),
      memory,
      log: watch ? (line) => vitest.logger.log(line) : undefined,
      onRewrite: (file, content) => rewritten.set(file, content),
    })
  })
  const pool = new GuidePool(coordinator)
  const include = (files: string[]): string[] => files.map((file) => escapePath(relative(project.root, file)))

  await catalogue.refresh()
  if (catalogue.testFiles.length) pool.prepare()
  // It takes as long to start as the rest of Vitest, so it is started now if it is sure to be needed.
  const scripted = catalogue.testFiles
    .map((file) => catalogue.foundSourceOf(file))
    .filter(({ scripts }) => scripts.length)
  if (scripted.length && (watch || !scripted.some(({ dir }) => wasEvaluated(dir, project)))) startEvaluator()
  vitest.onClose(async () => void (await Promise.all([coordinator.endBatch(), pool.close()])))
  // In watch mode the pattern can change, so every file must stay known to Vitest.
  const pattern = watch ? undefined : vitest.config.testNamePattern
  const files = pattern ? await filesFor(pattern, catalogue, project) : catalogue.testFiles
  const [tests] = await injectTestProjects({
    // Vitest 5 would otherwise load the user's config again, and this plugin with it.
    extends: false as never,
    root: project.root,
    plugins: [testModules(catalogue, project, () => coordinator.isRunning)],
    test: { name, include: include(files), exclude: [], pool },
  })
  if (!tests) return
  await includeChangedGuides(vitest, catalogue)

  // Flags such as --pool reach every project, so these are set afterwards.
  const { retry, bail, diff, sequence } = host.config
  const groupOrder = Math.max(...vitest.projects.map(({ config }) => config.sequence.groupOrder)) + 1
  const settings = { pool: pool.name, poolRunner: pool, isolate: false, retry, bail, diff }
  const { workers } = await scheduleFor([], tests, host, project)
  Object.assign(tests.config, settings, {
    maxWorkers: workers,
    sequence: { ...sequence, groupOrder },
    includeTaskLocation: true,
  })
  Object.assign(providedOptions(tests.config) ?? {}, { maxWorkers: true })
  const starter: Reporter = {
    async onTestRunStart(specifications) {
      const { workers, ahead } = await scheduleFor(specifications, tests, host, project)
      tests.config.maxWorkers = workers
      await coordinator.startBatch(ahead)
    },
    // Vitest 5 waits for the run to end before it restarts.
    onServerRestart: () => coordinator.cancel(),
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
    rewritten,
    onRefresh: () => (tests.config.include = include(catalogue.testFiles)),
    onOutdated: (file) => void coordinator.stop(file),
  })
}

/** Gives no name for guides that another project has claimed, as when several extend one config. */
function claimName(vitest: Vitest, host: TestProject, { dir, snapshots, markdown }: Project): string | undefined {
  const claimed = claims.get(vitest.config) ?? new Map<string, string>()
  const key = JSON.stringify([dir, snapshots, markdown])
  if (claimed.has(key)) return undefined
  const taken = [...vitest.projects.map(({ name }) => name), ...claimed.values()]
  const base = host.name === PROJECT_NAME ? 'guide steps' : `${host.name} ${PROJECT_NAME}`.trim()
  let name = base
  for (let count = 2; taken.includes(name); count++) name = `${base} ${count}`
  claims.set(vitest.config, claimed.set(key, name))
  return name
}
