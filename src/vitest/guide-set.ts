import type { TestProject, TestSpecification, Vitest } from 'vitest/node'
import { Store } from '../files/store.js'
import { Edits } from '../judge/resuming/edits.js'
import { Parking } from '../judge/resuming/parking.js'
import { Runner, type RunnerOptions } from '../judge/runner.js'
import type { Selection } from '../judge/shared-runs.js'
import type { Project } from '../model/project.js'
import { buildOf } from '../run/preparation/build.js'
import { setWorkers, v8ProviderOf } from './private-parts.js'
import { followRequests } from './running/asked-again.js'
import { countCoverage } from './running/coverage.js'
import { GuidePool } from './running/pool.js'
import { tell } from './running/print.js'
import { Round } from './running/round.js'
import { type Ahead, scheduleFor } from './running/schedule.js'
import { selectionOf } from './running/selection.js'
import type { Thread } from './running/thread.js'
import { Catalogue } from './watching/catalogue.js'
import { UsedFiles } from './watching/used-files.js'

const LIVE_AFTER_MILLISECONDS = 3000

/** Several sets share one, so that a parked run gives way to the guides of each. */
const parkings = new WeakMap<Vitest['config'], Parking>()

/** What one `guides()` has added to Vitest. It has a round for each of Vitest's runs, and keeps what outlasts those. */
export class GuideSet {
  /** Its own project of tests. It is missing when `--project` has left that out. */
  tests?: TestProject
  readonly catalogue: Catalogue
  readonly pool: GuidePool
  readonly used = new UsedFiles()
  /** The content that `-u` gave each page. */
  readonly rewritten = new Map<string, Buffer>()
  /** It is false while Vitest only collects tests, as for `vitest list`, though there is a round for that too. */
  isRunning = false
  round?: Round
  /** The snapshot files in which the last round found only scenarios that exist. */
  snapshotsInUse: readonly string[] = []
  /** These three serve watch mode alone. */
  private readonly memory = new Store()
  private readonly edits = new Edits()
  private readonly parking: Parking
  private readonly takeRequest: () => boolean

  /** @param host the project that has the plugin, and so the user's settings. @param spare a worker that is starting. */
  constructor(
    readonly project: Project,
    private readonly host: TestProject,
    spare?: Thread,
  ) {
    const { vitest } = host
    this.catalogue = new Catalogue(project)
    const stopBuild = async (): Promise<void> => buildOf(project)?.stop()
    this.pool = new GuidePool(() => {
      // Vitest forgets these listeners just after a run has started.
      vitest.onCancel(stopBuild)
      return (this.round ??= this.newRound())
    }, spare)
    this.parking = parkings.get(vitest.config) ?? new Parking((faults) => tell(vitest, faults))
    parkings.set(vitest.config, this.parking)
    this.takeRequest = followRequests(vitest)
  }

  async startRound(specifications: readonly TestSpecification[]): Promise<void> {
    const isAskedAgain = this.takeRequest()
    const { workers, ahead } = await scheduleFor(specifications, this.tests!, this.host, this.project)
    setWorkers(this.tests!, workers)
    const hasChapters = this.project.pages.some((style) => style.hasChapters)
    const selection = hasChapters ? await selectionOf(specifications, this.tests!) : undefined
    await this.dropRound()
    buildOf(this.project)?.renew(isAskedAgain ? 'in any case' : 'if inputs have changed')
    this.round = this.newRound(ahead, isAskedAgain, specifications, selection)
    this.isRunning = true
  }

  /** Stops what is left of the round, and gets ready for the next. @returns the runner, which knows what to tell. */
  async endRound(wasInterrupted: boolean): Promise<Runner | undefined> {
    const runner = this.round?.runner
    this.snapshotsInUse = this.round?.snapshotsInUse ?? []
    await this.dropRound()
    runner?.resumer?.prepareNext(wasInterrupted)
    if (this.host.vitest.config.watch) this.pool.prepare()
    return runner
  }

  /** Stops every guide, a parked one too. */
  async stop(): Promise<void> {
    await Promise.all([this.round?.stop(), this.parking.close(), buildOf(this.project)?.stop()])
  }

  private async dropRound(): Promise<void> {
    const { round } = this
    this.round = undefined
    this.isRunning = false
    await round?.stop()
  }

  private isOneGuide(specifications: readonly TestSpecification[]): boolean {
    const names = specifications
      .filter(({ project }) => project.config.pool === this.pool.name)
      .map(({ moduleId }) => {
        const source = this.catalogue.has(moduleId) ? this.catalogue.foundSourceOf(moduleId) : undefined
        return source?.chapters?.[0] ?? source?.name ?? moduleId
      })
    return new Set(names).size === 1
  }

  private newRound(
    ahead?: Ahead,
    isAskedAgain = false,
    specifications: readonly TestSpecification[] = [],
    selection?: Selection,
  ): Round {
    const { project, memory, parking, edits } = this
    const tests = this.tests!
    const { vitest } = tests
    const { snapshotOptions, testNamePattern } = tests.serializedConfig
    const provider = v8ProviderOf(vitest)
    const inWatchMode: Partial<RunnerOptions> = {
      memory,
      watching: { parking, edits, isOneGuide: this.isOneGuide(specifications) },
      progress: {
        after: LIVE_AFTER_MILLISECONDS,
        onLine: (guide, step, line) => vitest.logger.log(`${guide.name} > ${step}: ${line}`),
      },
    }
    const runner = new Runner({
      ...(vitest.config.watch && inWatchMode),
      project,
      update: snapshotOptions.updateSnapshot,
      isCI: !['', '0', 'false'].includes(process.env.CI ?? ''),
      namedLines: new Map(specifications.map(({ moduleId, testLines = [] }) => [moduleId, testLines])),
      selection,
      isAskedAgain,
      withCoverage: provider !== undefined,
      onUsage: ({ id, prose }, usage) => {
        this.used.note(prose.file, usage)
        if (provider && usage.coverage?.length) countCoverage(provider, tests, id, usage.coverage)
      },
      onRewrite: (file, content) => this.rewritten.set(file, content),
    })
    return new Round(runner, this.catalogue, testNamePattern, ahead)
  }
}
