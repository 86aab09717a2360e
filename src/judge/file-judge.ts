import { gathering, throwAny } from '../diagnostics/diagnostic.js'
import type { Guide } from '../model/guide.js'
import { rewritePage } from '../page/update/rewrite-page.js'
import { type GuideSource, snapshotFileOf } from '../read/discover.js'
import { loadGuides } from '../read/load.js'
import type { Dependencies } from '../read/reading.js'
import { Goldens } from './goldens/goldens.js'
import { readSnapshots, type Snapshots, transcriptsIn } from './goldens/snapshots.js'
import { GuideJudge } from './guide-judge.js'
import { Runner } from './runner.js'
import { companiesOf, type Company } from './shared-runs.js'

/** The guides of one prose file, one for each scenario, each with its goldens. */
export class FileJudge {
  readonly judges: readonly GuideJudge[]

  private constructor(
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
  }

  /** A fault in the guide or in its goldens is thrown. */
  static async open(
    file: string,
    source: GuideSource,
    runner: Runner,
    dependencies?: Dependencies,
  ): Promise<FileJudge> {
    const guides = await loadGuides(source, runner.project, { only: file, dependencies })
    runner.notices.push(...guides.flatMap(({ notices }) => notices))
    const companies = await companiesOf(source, runner.project, runner.options.selection)
    return new FileJudge(guides, readSnapshots(snapshotFileOf(source, file, runner.project)), runner, companies)
  }

  async runAhead(): Promise<void> {
    for (const judge of this.judges) await judge.runAhead()
  }

  /** Waits until nothing is left running, and writes the output that was accepted into the pages that show it. */
  async finish(): Promise<void> {
    const faults = (await Promise.all(this.judges.map((judge) => judge.finish()))).flat()
    const checks = this.judges.map(({ goldens }) => goldens.pages)
    for (const page of this.judges[0]?.guide.pages ?? []) {
      const rewritten = await gathering(faults, rewritePage(page, checks, this.runner.options.onRewrite))
      this.runner.changes.push(...(rewritten?.changes ?? []))
      faults.push(...(rewritten?.faults ?? []))
    }
    throwAny(faults)
  }

  async stop(): Promise<void> {
    await Promise.all(this.judges.map((judge) => judge.stop()))
  }
}
