import { availableParallelism } from 'node:os'
import { relative } from 'node:path'
import { escapePath } from 'tinyglobby'
import type { Plugin } from 'vitest/config'
import type { TestProject, Vitest, VitestPluginContext } from 'vitest/node'
import { startEvaluator } from '../cue/evaluator.js'
import { Store } from '../files/store.js'
import type { GuidesOptions } from '../guide/options.js'
import { resolveProject } from '../guide/project.js'
import { Batch } from './batch.js'
import { Catalogue } from './catalogue.js'
import { Coordinator } from './coordinator.js'
import { GuidePool } from './pool.js'
import { runReporter } from './reporter.js'
import { DECLARE } from './requests.js'
import { watchGuides } from './watch.js'

/** Plugins are configured all at once, so a name is claimed before its project exists. A restart has a new config. */
const claimedNames = new WeakMap<Vitest['config'], Set<string>>()

/** Adds a project of its own for the guides, so that the user's other tests keep their settings. */
export async function injectGuides(
  { vitest, project: host, injectTestProjects }: VitestPluginContext,
  options: GuidesOptions,
): Promise<void> {
  const project = resolveProject(host.config.root, options)
  const name = claimName(vitest, host)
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
  const include = (): string[] => catalogue.testFiles.map((file) => escapePath(relative(project.root, file)))

  await catalogue.refresh()
  if (catalogue.testFiles.length) pool.prepare()
  vitest.onClose(async () => void (await Promise.all([coordinator.endBatch(), pool.close()])))
  const [tests] = await injectTestProjects({
    // Vitest 5 would otherwise load the user's config again, and this plugin with it.
    extends: false as never,
    root: project.root,
    plugins: [testModules(catalogue, vitest)],
    test: { name, include: include(), exclude: [], pool },
  })
  if (!tests) return

  // Flags such as --pool reach every project, so these are set afterwards.
  const { retry, bail, diff, sequence } = host.config
  const groupOrder = Math.max(...vitest.projects.map(({ config }) => config.sequence.groupOrder)) + 1
  const settings = {
    pool: pool.name,
    poolRunner: pool,
    isolate: false,
    maxWorkers: workersFor(host),
    retry,
    bail,
    diff,
  }
  Object.assign(tests.config, settings, { sequence: { ...sequence, groupOrder }, includeTaskLocation: true })
  Object.assign(providedOptions(tests) ?? {}, { maxWorkers: true })
  vitest.config.reporters.unshift(runReporter(tests, coordinator, () => watch && pool.prepare()))
  if (!watch) return
  if (catalogue.testFiles.some((file) => catalogue.sourceOf(file).origin === 'script')) startEvaluator()
  watchGuides({ vitest, project, catalogue, rewritten, onRefresh: () => (tests.config.include = include()) })
}

/** Makes each prose file a test module. It holds nothing of the guide's, so no text of the guide can become code. */
function testModules(catalogue: Catalogue, { config }: Vitest): Plugin {
  return {
    name: 'vitest-guides:modules',
    enforce: 'pre',
    async load(file) {
      if (!catalogue.has(file)) return undefined
      // For --changed, Vitest follows a module's imports. A guide has none, so it is named outright.
      if (config.related && (await catalogue.dependsOn(file, config.related))) config.related.push(file)
      return { code: `await globalThis[Symbol.for('${DECLARE}')](${JSON.stringify(file)})`, map: { mappings: '' } }
    },
  }
}

function claimName(vitest: Vitest, host: TestProject): string {
  const taken = claimedNames.get(vitest.config) ?? new Set(vitest.projects.map(({ name }) => name))
  const base = host.name ? `${host.name} guides` : 'guides'
  let name = base
  for (let count = 2; taken.has(name); count++) name = `${base} ${count}`
  claimedNames.set(vitest.config, taken.add(name))
  return name
}

/** Vitest 5 fills in defaults, and notes here what the user chose. */
function providedOptions({ config }: TestProject): { maxWorkers?: boolean } | undefined {
  return (config as { providedOptions?: { maxWorkers?: boolean } }).providedOptions
}

/** Guides mostly wait, so more of them run at once than there are cores, unless the user says how many. */
function workersFor(host: TestProject): number {
  for (const project of [host, host.vitest.getRootProject()]) {
    const { maxWorkers, fileParallelism } = project.config as { maxWorkers?: number; fileParallelism?: boolean }
    if (fileParallelism === false) return 1
    if (maxWorkers && (providedOptions(project)?.maxWorkers ?? !providedOptions(project))) return maxWorkers
  }
  return Math.min(2 * availableParallelism(), Math.max(12, availableParallelism())) + 1
}
