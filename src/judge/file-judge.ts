import fs from 'node:fs'
import { fault, startOf } from '../files/diagnostic.js'
import { decode, encode } from '../files/text.js'
import { holds, writeAtomically } from '../files/write.js'
import type { Guide } from '../model/guide.js'
import { type GuideSource, snapshotFileOf } from '../read/discover.js'
import { loadGuides } from '../read/load.js'
import type { Dependencies } from '../read/reading.js'
import { editFences } from '../transcript/fence-edit.js'
import type { Batch } from './batch.js'
import { FenceGoldens } from './goldens/fences.js'
import type { Goldens } from './goldens/goldens.js'
import { readSnapshots, type Snapshots, transcriptsIn } from './goldens/snapshots.js'
import { TranscriptGoldens } from './goldens/transcripts.js'
import { GuideJudge } from './guide-judge.js'

/** The guides of one prose file, one for each scenario, each with its goldens. */
export class FileJudge {
  readonly judges: readonly GuideJudge[]

  /** @param loadedBytes the file as it was before it was read, when output may be written into it. */
  private constructor(
    private readonly file: string,
    guides: readonly Guide[],
    readonly snapshots: Snapshots,
    private readonly loadedBytes: Buffer | undefined,
    private readonly batch: Batch,
  ) {
    this.judges = guides.map((guide) => new GuideJudge(guide, this.goldensOf(guide), batch))
  }

  /** A fault in the guide or in its goldens is thrown. */
  static async open(file: string, source: GuideSource, batch: Batch, dependencies?: Dependencies): Promise<FileJudge> {
    const { project, update } = batch.settings
    const loadedBytes = update === 'all' ? await fs.promises.readFile(file).catch(() => undefined) : undefined
    const guides = await loadGuides(source, project, { only: file, dependencies })
    batch.notices.push(...guides.flatMap(({ notices }) => notices))
    return new FileJudge(file, guides, readSnapshots(snapshotFileOf(source, file, project)), loadedBytes, batch)
  }

  async runAhead(): Promise<void> {
    for (const judge of this.judges) await judge.runAhead()
  }

  /** Waits until nothing is left running, and writes into the file any output that its fences have accepted. */
  async finish(): Promise<void> {
    await Promise.all(this.judges.map((judge) => judge.finish()))
    const edits = this.judges.flatMap(({ goldens }) => (goldens instanceof FenceGoldens ? goldens.edits : []))
    if (!edits.length || !this.loadedBytes) return
    const decoded = decode(this.loadedBytes, this.file)
    const content = encode({ ...decoded, text: editFences(decoded.text, edits) })
    if (!holds(this.file, this.loadedBytes))
      throw fault(
        startOf(this.file),
        'this file was saved during the run, so the new output was not written into it. Run "vitest -u" again.',
      )
    this.batch.settings.onRewrite?.(this.file, content)
    writeAtomically(this.file, content)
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
