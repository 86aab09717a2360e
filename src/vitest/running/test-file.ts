import fs from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { type Diagnostic, diagnosticsOf, fault, startOf, throwAny } from '../../files/diagnostic.js'
import { decode, encode } from '../../files/text.js'
import { holds, writeAtomically } from '../../files/write.js'
import type { GuideSource } from '../../read/discover.js'
import { type Dependencies, loadGuides } from '../../read/load.js'
import type { Guide } from '../../model/guide.js'
import { pageName } from '../../render/page.js'
import { renderGuide } from '../../render/render.js'
import { readSnapshots, snapshotPath, type Snapshots } from '../../judge/goldens/snapshots.js'
import { editFences } from '../../transcript/fence-edit.js'
import { readSnapshotFile, writeSnapshotFile } from '../../transcript/snapshot-file.js'
import type { Transcript } from '../../transcript/transcript.js'
import type { Batch } from '../../judge/batch.js'
import { Failures } from './failures.js'
import { FenceGoldens, SnapshotGoldens } from '../../judge/goldens/goldens.js'
import { GuideTests } from '../../judge/guide-judge.js'
import type { Failure, Plan, TestRequest, Verdict } from '../requests.js'
import { mayMeanBroken } from '../test-names.js'

/** One prose file, in one Vitest run. */
export class TestFile {
  readonly snapshotPath: string
  guides: readonly Guide[] = []
  private suites: readonly GuideTests[] = []
  private snapshots: Snapshots = new Map()
  /** Plain Markdown as it was when it was loaded. */
  private loadedBytes?: Buffer
  private readonly failures: Failures

  constructor(
    private readonly file: string,
    private readonly source: GuideSource,
    private readonly batch: Batch,
  ) {
    const { project } = batch.settings
    const language = source.prose.find((prose) => prose.file === file)?.language
    this.snapshotPath =
      source.origin === 'script' && language ? snapshotPath(project, { dir: source.dir, language }) : file
    this.failures = new Failures(file, project.root)
  }

  async plan(dependencies: Dependencies): Promise<Plan> {
    const { project, update, namePattern } = this.batch.settings
    try {
      if (this.source.origin === 'markdown' && update === 'all') this.loadedBytes = fs.readFileSync(this.file)
      this.guides = await loadGuides(this.source, project, { only: this.file, dependencies })
      if (this.source.origin === 'script') this.snapshots = readSnapshots(this.snapshotPath)
    } catch (error) {
      const broken = this.failures.of(diagnosticsOf(error))
      const { name } = this.source
      const recorded = this.snapshotPath === this.file ? undefined : this.snapshotPath
      const isWanted = !namePattern || mayMeanBroken(namePattern, name, this.file, recorded)
      return isWanted ? { broken } : { suites: [{ names: [name], tests: [{ name: '' }] }] }
    }
    this.suites = this.guides.map((guide) => {
      const goldens =
        guide.origin === 'markdown'
          ? new FenceGoldens(guide, update, this.failures)
          : new SnapshotGoldens(guide, this.snapshots, update, this.failures)
      return new GuideTests(guide, goldens, this.batch, this.failures)
    })
    return { suites: this.suites.map(({ plan }) => plan) }
  }

  async runAhead(): Promise<void> {
    for (const suite of this.suites) await suite.runAhead()
  }

  judge(request: TestRequest): Promise<Verdict> {
    return this.suites[request.suite]!.judge(request)
  }

  async finish(): Promise<Failure | undefined> {
    const { suites } = this
    const faults: Diagnostic[] = []
    await Promise.all(suites.map((suite) => suite.finish()))
    for (const { guide, goldens, isGreen } of suites) {
      try {
        if (goldens instanceof FenceGoldens) this.rewriteFences(goldens)
        else if (isGreen && goldens.isComplete()) await this.publish(guide, goldens.content() as Transcript[])
      } catch (error) {
        faults.push(...diagnosticsOf(error))
      }
    }
    this.suites = []
    return faults.length ? this.failures.of(faults) : undefined
  }

  async stop(): Promise<void> {
    await Promise.all(this.suites.map((suite) => suite.stop()))
  }

  /** The snapshot file for Vitest to read, which it does by running it. So it is written anew from what was parsed. */
  readSnapshot(): string | null {
    return this.snapshots.size ? writeSnapshotFile(this.snapshots) : null
  }

  saveSnapshot(content?: string): void {
    const path = this.snapshotPath
    if (content === undefined) {
      fs.rmSync(path, { force: true })
      if (!fs.readdirSync(dirname(path)).length) fs.rmdirSync(dirname(path))
      return
    }
    // A file that holds the same entries keeps its own order and line ends.
    const entries = readSnapshotFile(content, path)
    if (entries.size !== this.snapshots.size || [...entries].some(([key, text]) => this.snapshots.get(key) !== text))
      writeAtomically(path, content)
  }

  private async publish(guide: Guide, transcripts: readonly Transcript[]): Promise<void> {
    const { project } = this.batch.settings
    // These two can be checked only against recorded output.
    const needsOutput = guide.prose.parts.some(
      (part) =>
        part.kind === 'outref' || (part.kind === 'step' && part.decorators.some(({ name }) => name === 'between')),
    )
    if (needsOutput) await renderGuide(guide, transcripts, 'markdown', project)
    const stale: Diagnostic[] = []
    for (const { format, out } of project.render) {
      const [path, text] = [join(out, pageName(guide, format)), await renderGuide(guide, transcripts, format, project)]
      if (!this.batch.onlyChecksPages) writeAtomically(path, text)
      else if (!isCurrent(path, text))
        stale.push({ at: startOf(this.file), message: stalePage(relative(project.root, path)) })
    }
    throwAny(stale)
  }

  private rewriteFences({ edits }: FenceGoldens): void {
    const all = [...edits.values()].flat()
    if (!all.length || !this.loadedBytes) return
    const decoded = decode(this.loadedBytes, this.file)
    const content = encode({ ...decoded, text: editFences(decoded.text, all) })
    if (!holds(this.file, this.loadedBytes))
      throw fault(
        startOf(this.file),
        'this file was saved during the run, so the new output was not written into it. Run "vitest -u" again.',
      )
    this.batch.settings.onRewrite(this.file, content)
    writeAtomically(this.file, content)
  }
}

/** A checkout on Windows may have changed a page's line ends. */
export function isCurrent(path: string, text: string): boolean {
  return holds(path, text) || holds(path, text.replaceAll('\n', '\r\n'))
}

export function stalePage(path: string): string {
  return `the page ${path} is stale or missing. Run "vitest run" on your own machine, and commit it.`
}
