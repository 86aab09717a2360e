import { type Diagnostic, diagnosticsOf, gathering, type Position, startOf } from '../../diagnostics/diagnostic.js'
import { report } from '../../files/report.js'
import type { Batch } from '../../judge/batch.js'
import { FileJudge } from '../../judge/file-judge.js'
import {
  ofOtherScenarios,
  removeEntries,
  saveSnapshots,
  type Snapshots,
  without,
} from '../../judge/goldens/snapshots.js'
import type { Request } from '../../judge/guide-judge.js'
import { suiteNames } from '../../judge/tests.js'
import type { Fail } from '../../judge/verdict.js'
import type { Guide } from '../../model/guide.js'
import { type GuideSource, snapshotFileOf } from '../../read/discover.js'
import type { Dependencies } from '../../read/reading.js'
import { publishPages } from '../../render/publishing/publish.js'
import { excerptsOf } from '../../transcript/excerpt.js'
import { writeSnapshotFile } from '../../transcript/snapshot-file.js'
import { writeTranscript } from '../../transcript/text.js'
import type { Failure, Plan, TestRequest, TestResult, TestResults } from '../requests.js'
import { mayMeanBroken } from '../test-names.js'

/** Results are added to one message until they hold this much text. */
const MESSAGE_CHARACTERS = 100_000

/** One prose file in one run of Vitest. It puts the judge's verdicts in the form that a worker needs. */
export class TestFile {
  readonly snapshotFile?: string
  /** Missing until the file is loaded, and again once it is finished, so that its transcripts can be freed. */
  private judging?: FileJudge
  private snapshots: Snapshots = new Map()
  /** The entries of deleted scenarios. They tell which pages to remove, so `-u` leaves them until those go too. */
  private kept: Snapshots = new Map()
  /** The tests that will be asked about, for each suite. */
  private readonly selected = new Map<number, readonly number[]>()
  private hasRunAhead = false

  constructor(
    private readonly file: string,
    private readonly source: GuideSource,
    private readonly batch: Batch,
  ) {
    this.snapshotFile = snapshotFileOf(source, file, batch.settings.project)
  }

  get guides(): Guide[] {
    return this.judging?.judges.map(({ guide }) => guide) ?? []
  }

  /** @param namePattern that of `-t`. A guide that cannot be loaded fails only if the pattern may mean it. */
  async plan(dependencies: Dependencies, namePattern?: RegExp): Promise<Plan> {
    try {
      this.judging = await FileJudge.open(this.file, this.source, this.batch, dependencies)
    } catch (error) {
      const broken = this.failureOf({ faults: diagnosticsOf(error) })
      const { name } = this.source
      const isWanted = !namePattern || mayMeanBroken(namePattern, name, this.file, this.snapshotFile)
      return isWanted ? { broken } : { suites: [{ names: [name], tests: [{ name: '' }] }] }
    }
    this.snapshots = this.judging.snapshots
    const { update, project } = this.batch.settings
    if (update === 'all' && project.render.length) this.kept = ofOtherScenarios(this.snapshots, this.guides)
    const suites = this.judging.judges.map(({ guide, tests }) => ({
      names: suiteNames(guide),
      tests: tests.map(({ name, at }) => ({ name, at })),
    }))
    return { suites }
  }

  async runAhead(): Promise<void> {
    await this.judging?.runAhead()
    this.hasRunAhead = true
  }

  async judge({ suite, test, isRetry, ...request }: TestRequest): Promise<TestResults> {
    const selected = request.selected ?? this.selected.get(suite)!
    this.selected.set(suite, selected)
    const results: TestResults = new Map([[test, await this.resultOf(suite, { test, selected, isRetry })]])
    if (!this.hasRunAhead || isRetry) return results
    let size = 0
    for (const later of selected.filter((each) => each > test)) {
      if (size > MESSAGE_CHARACTERS) break
      const result = await this.resultOf(suite, { test: later, selected })
      results.set(later, result)
      size += JSON.stringify(result).length
    }
    return results
  }

  async finish(): Promise<Failure | undefined> {
    const { judging } = this
    if (!judging) return undefined
    const faults: Diagnostic[] = []
    await gathering(faults, judging.finish())
    await gathering(faults, publishPages(judging.judges, this.batch))
    this.judging = undefined
    return faults.length ? this.failureOf({ faults }) : undefined
  }

  async stop(): Promise<void> {
    await this.judging?.stop()
  }

  /** The snapshot file for Vitest to read, which it does by running it. So it is written anew from what was parsed. */
  readSnapshot(): string | null {
    const entries = without(this.snapshots, this.kept)
    return entries.size ? writeSnapshotFile(entries) : null
  }

  saveSnapshot(content?: string): void {
    if (this.snapshotFile === undefined) return
    const { snapshots } = this.batch.settings.project
    if (content === undefined) removeEntries(this.snapshotFile, without(this.snapshots, this.kept), snapshots)
    else saveSnapshots(this.snapshotFile, content, this.snapshots, this.kept)
  }

  private async resultOf(suite: number, request: Request): Promise<TestResult> {
    const judge = this.judging!.judges[suite]!
    const verdict = await judge.judge(request)
    const { milliseconds } = verdict
    if (verdict.kind === 'skip') return { milliseconds, skipped: verdict.reason }
    const isStored = verdict.kind === 'pass' && verdict.how !== 'accepted'
    const snapshot = verdict.transcript && { text: writeTranscript(verdict.transcript), isStored }
    if (verdict.kind === 'pass') return { milliseconds, snapshot, isCached: verdict.how === 'cached' }
    return { milliseconds, snapshot, failure: this.failureOf(verdict, judge.tests[request.test]!.at) }
  }

  /** @param near where to point when no fault is in the test file itself. */
  private failureOf({ faults, difference, needs }: Omit<Fail, 'kind'>, near: Position = startOf(this.file)): Failure {
    const cause = needs === undefined ? '' : `this test needs step "${needs}", which failed.\n`
    return {
      message: cause + report(faults, this.batch.settings.project.root),
      at: faults.find(({ at }) => at.file === this.file)?.at ?? near,
      ...(difference && excerptsOf(difference.expected, difference.actual)),
    }
  }
}
