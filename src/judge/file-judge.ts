import { gathering, throwAny } from '../diagnostics/diagnostic.js'
import type { Guide } from '../model/guide.js'
import { rewritePage } from '../page/update/rewrite-page.js'
import { type GuideSource, snapshotFileOf } from '../read/discover.js'
import { loadGuides } from '../read/load.js'
import type { Dependencies } from '../read/reading.js'
import type { Verdict } from '../transcript/verdict.js'
import { Goldens } from './goldens/goldens.js'
import { readSnapshots, type Snapshots, transcriptsIn } from './goldens/snapshots.js'
import { GuideJudge, type VerdictRequest } from './guide-judge.js'
import type { KnownSkip } from './known/causes.js'
import { knownFailuresFile } from './known/file.js'
import { withKnownFailures } from './known/mark.js'
import { Review } from './known/review.js'
import { Runner } from './runner.js'
import { companiesOf, type Company } from './shared-runs.js'

/** The guides of one prose file, one for each scenario, each with its goldens. */
export class FileJudge {
  readonly judges: readonly GuideJudge[]
  private readonly review: Review

  private constructor(
    file: string,
    guides: readonly Guide[],
    readonly snapshots: Snapshots,
    private readonly runner: Runner,
    companies: ReadonlyMap<string, Company>,
  ) {
    const goldensOf = (guide: Guide): Goldens =>
      new Goldens(guide, transcriptsIn(snapshots, guide), runner.options.update)
    this.judges = guides.map(
      (guide) => new GuideJudge(guide, goldensOf(guide), runner, guide.chapter && companies.get(guide.chapter.chain)),
    )
    this.review = new Review(file, this.judges, runner)
  }

  /**
   * A fault in the guide, in its goldens or in the known failures is thrown.
   * @param recording the pages whose failures are about to be recorded as known ones.
   */
  static async open(
    file: string,
    source: GuideSource,
    runner: Runner,
    dependencies?: Dependencies,
    recording?: ReadonlySet<string>,
  ): Promise<FileJudge> {
    dependencies?.files.add(knownFailuresFile(runner.project))
    const marked = (guide: Guide): Guide => withKnownFailures(guide, runner, recording)
    const guides = (await loadGuides(source, runner.project, { only: file, dependencies })).map(marked)
    runner.notices.push(...guides.flatMap(({ notices }) => notices))
    const companies = await companiesOf(source, runner.project, runner.options.selection, marked)
    return new FileJudge(file, guides, readSnapshots(snapshotFileOf(source, file, runner.project)), runner, companies)
  }

  /** The verdict on a test of the scenario at `suite`. A known failure is skipped. */
  async judge(suite: number, request: VerdictRequest): Promise<Verdict | KnownSkip> {
    const judge = this.judges[suite]!
    return this.review.verdictOn(judge.tests[request.test]!, await judge.judge(request))
  }

  async runAhead(): Promise<void> {
    for (const judge of this.judges) await judge.runAhead()
  }

  /** Waits until nothing is left running, and writes the output that was accepted into the pages that show it. */
  async finish(): Promise<void> {
    const faults = (await Promise.all(this.judges.map((judge) => judge.finish()))).flat()
    const ofTeardown = faults.length
    const checks = this.judges.map(({ goldens }) => goldens.pages)
    for (const page of this.judges[0]?.guide.pages ?? []) {
      const rewritten = await gathering(faults, rewritePage(page, checks, this.runner.options.onRewrite))
      this.runner.changes.push(...(rewritten?.changes ?? []))
      faults.push(...(rewritten?.faults ?? []))
    }
    faults.push(...((await gathering(faults, this.review.finish(faults.length === ofTeardown))) ?? []))
    throwAny(faults)
  }

  async stop(): Promise<void> {
    await Promise.all(this.judges.map((judge) => judge.stop()))
  }
}
