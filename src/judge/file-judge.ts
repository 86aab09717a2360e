import fs from 'node:fs'
import { gathering, throwAny } from '../diagnostics/diagnostic.js'
import type { Guide } from '../model/guide.js'
import { type GuideSource, snapshotFileOf } from '../read/discover.js'
import { loadGuides } from '../read/load.js'
import type { Dependencies } from '../read/reading.js'
import type { Batch } from './batch.js'
import { FenceGoldens } from '../page/check.js'
import type { Goldens } from './goldens/goldens.js'
import { type LoadedPage, rewritePage } from '../page/update/rewrite-page.js'
import { readSnapshots, type Snapshots, transcriptsIn } from './goldens/snapshots.js'
import { TranscriptGoldens } from './goldens/transcripts.js'
import { GuideJudge } from './guide-judge.js'

/** The guides of one prose file, one for each scenario, each with its goldens. */
export class FileJudge {
  readonly judges: readonly GuideJudge[]

  /** @param page the file, when output may be written into it. */
  private constructor(
    guides: readonly Guide[],
    readonly snapshots: Snapshots,
    private readonly page: LoadedPage | undefined,
    private readonly batch: Batch,
  ) {
    this.judges = guides.map((guide) => new GuideJudge(guide, this.goldensOf(guide), batch))
  }

  /** A fault in the guide or in its goldens is thrown. */
  static async open(file: string, source: GuideSource, batch: Batch, dependencies?: Dependencies): Promise<FileJudge> {
    const { project, update } = batch.settings
    const { style } = source
    const bytes = style && update === 'all' ? await fs.promises.readFile(file).catch(() => undefined) : undefined
    const guides = await loadGuides(source, project, { only: file, dependencies })
    batch.notices.push(...guides.flatMap(({ notices }) => notices))
    const snapshots = readSnapshots(snapshotFileOf(source, file, project))
    return new FileJudge(guides, snapshots, style && bytes && { file, bytes, style }, batch)
  }

  async runAhead(): Promise<void> {
    for (const judge of this.judges) await judge.runAhead()
  }

  /** Waits until nothing is left running, and writes into the file any output that its fences have accepted. */
  async finish(): Promise<void> {
    const faults = (await Promise.all(this.judges.map((judge) => judge.finish()))).flat()
    const fences = this.judges.map(({ goldens }) => goldens).filter((goldens) => goldens instanceof FenceGoldens)
    if (this.page) await gathering(faults, rewritePage(this.page, fences, this.batch.settings.onRewrite))
    throwAny(faults)
  }

  async stop(): Promise<void> {
    await Promise.all(this.judges.map((judge) => judge.stop()))
  }

  private goldensOf(guide: Guide): Goldens {
    const { update } = this.batch.settings
    if (guide.snapshotFile === undefined) return new FenceGoldens(guide, update)
    return new TranscriptGoldens(guide, transcriptsIn(this.snapshots, guide), update)
  }
}
