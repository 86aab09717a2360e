// All that is taken from Vitest beyond its documented interface, each part with the reason why that will not do.
// test/vitest/private-parts.test.ts has a test for each export, which fails when Vitest changes under it.
// The main process and the workers both load this file, so it imports only types from Vitest.
import { randomUUID } from 'node:crypto'
import fs from 'node:fs'
import type { Profiler } from 'node:inspector'
import { join } from 'node:path'
import type { RunnerTask, TestContext, WorkerGlobalState } from 'vitest'
import type {
  PoolRunnerInitializer,
  Reporter,
  TestProject,
  TestSpecification,
  Vitest,
  WorkerRequest,
} from 'vitest/node'

type Config = TestProject['config']

// In the main process

/** `--reporter` replaces those of the config, so ours is added once that is resolved. */
export function addReporter({ config }: Vitest, reporter: Reporter): void {
  config.reporters.unshift(reporter)
}

/** `--project` has selected the project that has the plugin, and so means the project of its guides too. */
export function selectProject({ config }: Vitest, name: string): void {
  const filters = config.project
  if (filters.length && !filters.some((filter) => filter.startsWith('!'))) filters.push(name)
}

/**
 * Only the root's config can have such a trigger, and the plugin may be in that of a project.
 * @param testsToRun says which test files a changed file is to run, or leaves that to Vitest.
 */
export function addWatchTrigger({ config }: Vitest, testsToRun: (file: string) => string[] | undefined): void {
  config.watchTriggerPatterns = [...(config.watchTriggerPatterns ?? []), { pattern: /./, testsToRun }]
}

/** Flags such as `--pool` reach every project and win over its config, so these are set once it is resolved. */
export function forcePool({ config }: TestProject, pool: PoolRunnerInitializer, settings: Partial<Config>): void {
  Object.assign(config, settings, { pool: pool.name, poolRunner: pool, isolate: false })
}

/** A project's number of workers is meant to be fixed, and ours depends on what each run selects. */
export function setWorkers({ config }: TestProject, count: number): void {
  config.maxWorkers = count
  const provided = providedOptions(config)
  if (provided) provided.maxWorkers = true
}

/** The number of workers that the user chose. Vitest 5 fills in a default, and only notes privately that it did. */
export function chosenWorkers(config: Config): number | undefined {
  const { maxWorkers, fileParallelism } = config as { maxWorkers?: number; fileParallelism?: boolean }
  if (fileParallelism === false) return 1
  const provided = providedOptions(config)
  return provided && !provided.maxWorkers ? undefined : maxWorkers
}

function providedOptions(config: Config): { maxWorkers?: boolean } | undefined {
  return (config as { providedOptions?: { maxWorkers?: boolean } }).providedOptions
}

/** `include` is meant to be fixed, but no glob can tell a guide's prose from other Markdown, and guides come and go. */
export function setTestFiles({ config }: TestProject, include: string[]): void {
  config.include = include
}

/** Whether only some tests of a file are to run. Vitest has no one question for it, and Vitest 4 has no `testNames`. */
export function isNarrowed(specification: TestSpecification & { testNames?: unknown }): boolean {
  const { testNames, testLines, testIds, testNamePattern, testTagsFilter } = specification
  return Boolean(testNames || testLines?.length || testIds?.length || testNamePattern || testTagsFilter?.length)
}

/** Whether files were named on the command line. The files of a run do not tell, since a filter may match them all. */
export function hasFileFilter(vitest: Vitest): boolean {
  return Boolean((vitest as { filenamePattern?: string[] }).filenamePattern?.length)
}

/**
 * Adds to the files that `--changed` and `vitest related` take for changed. The option `experimental.vcsProvider` can
 * only replace the provider. It would lose the user's own, and Vitest 4 does not export Git's for ours to call.
 */
export async function extendChangedFiles(
  { config, vcs }: Vitest,
  extend: (paths: string[]) => Promise<string[]>,
): Promise<void> {
  if (config.related) config.related = await extend(config.related)
  if (!config.changed) return
  const find = vcs.findChangedFiles.bind(vcs)
  vcs.findChangedFiles = async (options) => extend(await find(options))
}

/** Vitest searches a test file for comments that choose its environment or tags. Prose may well show such a comment. */
export function withoutPragmas(message: WorkerRequest): WorkerRequest {
  if (!message.__vitest_worker_request__ || !('context' in message)) return message
  const context = { ...message.context, environment: { name: 'node', options: null } }
  if ('files' in context) context.files = context.files.map((file) => ({ ...file, fileTags: [] }))
  return { ...message, context } as WorkerRequest
}

interface CoverageMap {
  merge(other: unknown): void
  filter(keeps: (file: string) => boolean): void
}

type Script = Pick<Profiler.ScriptCoverage, 'url'> & { readonly functions: readonly Profiler.FunctionCoverage[] }

export interface V8Provider {
  readonly name: string
  readonly coverageFilesDirectory: string
  onAfterSuiteRun(meta: { coverage: unknown; environment: string; projectName: string; testFiles: string[] }): void
  convertCoverage: (coverage: { result: Script[] }, project: unknown, environment: string) => Promise<CoverageMap>
  remapCoverage(url: string, offset: number, text: { code: string }, functions: Script['functions']): Promise<unknown>
  createCoverageMap(): CoverageMap
  isIncluded(file: string): boolean
}

export type Converter = (provider: V8Provider, scripts: readonly Script[]) => Promise<CoverageMap>

/** The provider of V8 coverage, while that is on. Vitest has no public way to it that would not also start one. */
export function v8ProviderOf(vitest: Vitest): V8Provider | undefined {
  const { coverageProvider } = vitest as { coverageProvider?: V8Provider | null }
  return coverageProvider?.name === 'v8' ? coverageProvider : undefined
}

const COMMANDS_ENVIRONMENT = 'vitest-guides:commands'
const converting = new WeakSet<V8Provider>()

/**
 * The provider takes counts only from workers. These are handed in as a worker's would be, under an environment of
 * their own, for which `convert` is called once they are added up. Vitest 4 takes them as data, and Vitest 5 in a file.
 */
export function addCoverage(
  provider: V8Provider,
  { name: projectName }: TestProject,
  key: string,
  scripts: readonly Script[],
  convert: Converter,
): void {
  if (!converting.has(provider)) {
    converting.add(provider)
    const usual = provider.convertCoverage.bind(provider)
    provider.convertCoverage = (coverage, project, environment) =>
      environment === COMMANDS_ENVIRONMENT ? convert(provider, coverage.result) : usual(coverage, project, environment)
  }
  const counts = { result: scripts }
  const file = 'pendingPromises' in provider ? undefined : join(provider.coverageFilesDirectory, `${randomUUID()}.json`)
  if (file) fs.writeFileSync(file, JSON.stringify(counts))
  provider.onAfterSuiteRun({
    coverage: file ?? counts,
    environment: COMMANDS_ENVIRONMENT,
    projectName,
    testFiles: [key],
  })
}

// In a worker

/**
 * A lone worker is given all the files at once, and would take them in Vitest's order. This makes its next run take
 * only some of them.
 */
export function takeFiles({ ctx, durations }: WorkerGlobalState, files: WorkerGlobalState['ctx']['files']): void {
  ctx.files = files
  // Each run takes this for the time at which it began.
  durations.prepare = performance.now()
}

/** Vitest has no option for how `-t` is matched. It calls `name.match(pattern)`, which the pattern can take over. */
export function matchNamesWith(
  { config }: WorkerGlobalState,
  match: (pattern: RegExp, name: string) => RegExpExecArray | null,
): void {
  const pattern = config.testNamePattern
  if (pattern) Object.assign(pattern, { [Symbol.match]: (name: string) => match(pattern, name) })
}

/** Vitest would map and parse a stack for each test, to find a place that `setLocation` then replaces. */
export function withoutStackLocations({ config }: WorkerGlobalState): void {
  config.includeTaskLocation = false
}

/** Vitest takes a test's place from the stack, and ours are all declared by one line. */
export function setLocation(task: RunnerTask, line: number, column: number): void {
  task.location = { line, column }
}

/** Vitest is about to set the time that the test spent waiting, but its step may have run long before. */
export function setDuration({ task }: TestContext, milliseconds: number): void {
  const fixed = { get: () => milliseconds, set() {}, enumerable: true, configurable: true }
  Object.defineProperty(task.result, 'duration', fixed)
}

/** Vitest takes a snapshot that no test looked at for obsolete, and removes it under `-u`, even if its test failed. */
export function keepSnapshot({ expect }: TestContext, names: readonly string[]): void {
  expect.getState().snapshotState.markSnapshotsAsCheckedForTest(names.join(' > '))
}

/** Makes reporters point to a place in the prose, with no stack of ours and no second code frame. */
export function pointTo(error: Error, at: { file: string; line: number; column: number }): Error {
  return Object.assign(error, { stack: `${error.name}: ${error.message}`, stacks: [{ ...at, method: '' }], frame: ' ' })
}
