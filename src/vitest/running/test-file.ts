import { type Diagnostic, gathering } from '../../diagnostics/diagnostic.js'
import { FileJudge } from '../../judge/file-judge.js'
import {
  ofOtherScenarios,
  removeEntries,
  saveSnapshots,
  type Snapshots,
  without,
} from '../../judge/goldens/snapshots.js'
import { knownFailuresFile } from '../../judge/known/file.js'
import { Runner } from '../../judge/runner.js'
import { suiteNames } from '../../judge/tests.js'
import type { Guide } from '../../model/guide.js'
import { type GuideSource, snapshotFileOf } from '../../read/discover.js'
import type { Dependencies } from '../../read/reading.js'
import { isRenderable, publishPages } from '../../render/publishing/publish.js'
import { buildOf } from '../../run/preparation/build.js'
import { excerptsOf } from '../../transcript/excerpt.js'
import { writeSnapshotFile } from '../../transcript/snapshot-file.js'
import type { Verdict } from '../../transcript/verdict.js'
import type { FileRequests, Plan, TestRequest, Verdicts } from '../requests.js'
import { mayMeanBroken } from '../test-names.js'

/** Verdicts are added to one message until they hold this much text. */
const MESSAGE_CHARACTERS = 100_000

/** One prose file in one round. It answers the worker that reports on it. */
export class TestFile implements FileRequests {
  /** Its snapshot file, if that has been found to hold no scenario that is gone. */
  snapshotInUse?: string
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
    private readonly runner: Runner,
  ) {}

  get guides(): Guide[] {
    return this.judging?.judges.map(({ guide }) => guide) ?? []
  }

  /** @param namePattern that of `-t`. A guide that cannot be loaded fails only if the pattern may mean it. */
  async plan(dependencies: Dependencies, namePattern?: RegExp): Promise<Plan> {
    const { root, render } = this.runner.project
    const faults: Diagnostic[] = []
    this.judging = await gathering(faults, FileJudge.open(this.file, this.source, this.runner, dependencies))
    if (!this.judging) {
      const { name } = this.source
      const isOfAll = faults.some(({ at }) => at.file === knownFailuresFile(this.runner.project))
      const isWanted = !namePattern || isOfAll || mayMeanBroken(namePattern, name, this.file, this.snapshotPath())
      return isWanted ? { root, faults } : { root, suites: [{ names: [name], tests: [{ name: '' }] }] }
    }
    this.snapshots = this.judging.snapshots
    const hasRenderedPages = render.length > 0 && this.guides.some(isRenderable)
    const ofGoneScenarios = ofOtherScenarios(this.snapshots, this.guides)
    if (!ofGoneScenarios.size) this.snapshotInUse = this.snapshotPath()
    if (this.runner.options.update === 'all' && hasRenderedPages) this.kept = ofGoneScenarios
    const suites = this.judging.judges.map(({ guide, tests }) => ({
      names: suiteNames(guide),
      tests: tests.map(({ name, at }) => ({ name, at })),
    }))
    return { root, suites }
  }

  async runAhead(): Promise<void> {
    await this.judging?.runAhead()
    this.hasRunAhead = true
  }

  async judge({ suite, test, isRetry, ...request }: TestRequest): Promise<Verdicts> {
    const selected = request.selected ?? this.selected.get(suite)!
    this.selected.set(suite, selected)
    const later = this.hasRunAhead && !isRetry ? selected.filter((each) => each > test) : []
    const verdicts: Verdicts = new Map()
    let size = 0
    for (const each of [test, ...later]) {
      if (size > MESSAGE_CHARACTERS) break
      const verdict = shortened(await this.judging!.judge(suite, { test: each, selected, isRetry }))
      verdicts.set(each, verdict)
      if (later.length) size += JSON.stringify(verdict).length
    }
    return verdicts
  }

  async finish(): Promise<Diagnostic[]> {
    const { judging } = this
    if (!judging) return []
    const faults: Diagnostic[] = []
    await gathering(faults, judging.finish())
    await gathering(faults, publishPages(judging.judges, this.snapshots, this.runner))
    this.judging = undefined
    return faults
  }

  async stop(): Promise<void> {
    await this.judging?.stop()
  }

  snapshotPath(): string | undefined {
    return snapshotFileOf(this.source, this.file, this.runner.project)
  }

  /** The snapshot file for Vitest to read, which it does by running it. So it is written anew from what was parsed. */
  readSnapshot(): string | undefined {
    const entries = without(this.snapshots, this.kept)
    return entries.size ? writeSnapshotFile(entries) : undefined
  }

  saveSnapshot(content?: string): void {
    const path = this.snapshotPath()
    if (path === undefined || buildOf(this.runner.project)?.hasFailed) return
    if (content === undefined) removeEntries(path, without(this.snapshots, this.kept), this.runner.project.snapshots)
    else saveSnapshots(path, content, this.snapshots, this.kept)
  }
}

function shortened(verdict: Verdict): Verdict {
  if (verdict.kind !== 'fail' || !verdict.difference) return verdict
  return { ...verdict, difference: excerptsOf(verdict.difference.expected, verdict.difference.actual) }
}
