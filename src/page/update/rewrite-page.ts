// Writes accepted output into its page and the files that this includes, so far as that is safe.
import { collecting, describePosition, type Diagnostic, fault, startOf } from '../../diagnostics/diagnostic.js'
import { realPath } from '../../files/folder.js'
import { LIMITS } from '../../files/limits.js'
import { clean, decode, type Decoded, encode, readBytes } from '../../files/text.js'
import { isReadOnly, writeAtomically } from '../../files/write.js'
import type { GuidePage } from '../../model/guide.js'
import { type OutputEdit, PageCheck, placeOf } from '../check.js'
import { blocksOf, findInPage, type FoundInPage } from '../includes/find.js'
import type { Counted } from '../includes/parts.js'
import { editIncluded } from '../includes/writing/edit-file.js'
import { afterWrites, noteWrite, overlaps, type Write, writesBetween } from '../includes/writing/own-writes.js'
import { indexIn, rangeMovedBy, readsBack } from '../includes/writing/read-back.js'
import { markupOf } from '../markups/choose.js'
import type { Pair } from '../pairs.js'
import { outlineOf } from '../read.js'
import { type BlockChange, changesOf } from './changes.js'
import { withLines } from './mend.js'

const DIFFERS =
  'nothing was written here, since this output is not the same in all tabs. Put the block into the tabs, or write a wildcard for what differs.'
const SHARED =
  'this output is included in several places, and is not the same in all, so the new output was not written. Give each place a file of its own, or write a wildcard for what differs.'
const SAVED = 'this file was saved during the run, so the new output was not written into it. Run "vitest -u" again.'
const READ_ONLY =
  'this file is read-only, so the new output was not written into it. Make it writable, or change its source.'
const MISREAD =
  'nothing was written here, since the new output would be read as a command, or would end a block. Write it by hand, with a wildcard or with longer fences.'
const MISINCLUDED =
  'nothing was written here, since the new output would be read as an include or its mark, or would not come back through the include as it was printed. Write it by hand, with a wildcard.'
const SAVED_AS_FILE =
  'nothing was written here, since the page also saves these lines as a file. Edit them by hand, or give the output a file of its own.'

/**
 * @param scenarios the check of each scenario of the page.
 * @returns what was written, and a fault for each edit or file that was not. It throws if all must stay as it is.
 */
export async function rewritePage(
  page: GuidePage,
  scenarios: readonly PageCheck[],
  onRewrite?: (file: string, content: Buffer) => void,
): Promise<{ changes: BlockChange[]; faults: Diagnostic[] }> {
  const all = scenarios.flatMap(({ edits }) => edits).filter(({ old }) => textOf(page, old.file) !== undefined)
  if (!all.length) return { changes: [], faults: [] }
  const rewrite = new Rewrite(page, scenarios, await findInPage(page, page.included))
  const edits = await rewrite.harmless(rewrite.agreed(all))

  // Nothing is awaited from here on, so that a save has next to no time to come between reading and writing.
  // The page's commands have printed the output, wherever that goes.
  if (edits.length) savedState(page.file, page.text)
  const { faults } = rewrite
  const changes = [...byFile(edits)].flatMap(
    ([file, own]) => collecting(faults, () => rewrite.write(file, own, onRewrite)) ?? [],
  )
  return { changes, faults }
}

class Rewrite {
  readonly faults: Diagnostic[] = []
  private readonly outline: string
  private readonly pairsByPlace = new Map<string, Pair[]>()

  constructor(
    private readonly page: GuidePage,
    private readonly scenarios: readonly PageCheck[],
    private readonly before: FoundInPage,
  ) {
    this.outline = outlineOf(before.found, page)
    for (const pair of scenarios.flatMap(({ pairs }) => pairs))
      this.pairsByPlace.set(placeOf(pair.expected), [...(this.pairsByPlace.get(placeOf(pair.expected)) ?? []), pair])
  }

  /** One edit for each place that this page shows, if all that is shown there agrees on it. */
  agreed(all: readonly OutputEdit[]): OutputEdit[] {
    const blocks = blocksOf(this.before)
    const proposed = [...new Map(all.map((edit) => [placeOf(edit.old), edit])).values()]
    const own = proposed.filter((edit) => blocks.some((block) => indexIn(block, edit) !== undefined))
    return own.flatMap((edit) => {
      const isIncluded = edit.old.file !== this.page.file
      if (!this.suitsAll(edit, edit.lines)) return this.refuse(edit, isIncluded ? SHARED : DIFFERS)
      if (isIncluded && own.some((other) => other !== edit && overlaps(edit, other))) return this.refuse(edit, SHARED)
      const range = rangeMovedBy(edit, this.before.counted)
      return range ? this.refuse(edit, this.movesRange(range)) : edit
    })
  }

  /** Those of the edits that can join `accepted`, and leave the page with the blocks and commands that it had. */
  async harmless(edits: readonly OutputEdit[], accepted: readonly OutputEdit[] = []): Promise<readonly OutputEdit[]> {
    const harm = edits.length ? await this.harmOf([...accepted, ...edits]) : undefined
    if (harm === undefined) return edits
    if (edits.length === 1) {
      const range = rangeMovedBy(edits[0]!, this.before.counted, 1)
      return this.refuse(edits[0]!, range ? this.movesRange(range) : harm)
    }
    const half = edits.length >> 1
    const first = await this.harmless(edits.slice(0, half), accepted)
    return [...first, ...(await this.harmless(edits.slice(half), [...accepted, ...first]))]
  }

  write(
    file: string,
    proposed: readonly OutputEdit[],
    onRewrite?: (file: string, content: Buffer) => void,
  ): BlockChange[] {
    if (isReadOnly(file)) throw fault('not-written', startOf(file), READ_ONLY)
    const { saved, since } = savedState(file, textOf(this.page, file)!)
    const edits = proposed.flatMap((edit) => {
      const { moved, rival } = afterWrites(edit, since)
      if (!rival) return moved
      const isSamePlace = rival.old.line === moved.old.line && rival.old.lines.length === moved.old.lines.length
      return isSamePlace && this.suitsAll(edit, rival.lines) ? [] : this.refuse(moved, SHARED)
    })
    if (!edits.length) return []
    const text = this.edited(file, saved.text, edits)
    const content = encode({ ...saved, text })
    onRewrite?.(file, content)
    writeAtomically(file, content)
    noteWrite(realPath(file) ?? file, clean(saved.text), clean(text), edits)
    return changesOf(edits)
  }

  private async harmOf(edits: readonly OutputEdit[]): Promise<string | undefined> {
    const { page } = this
    const texts = { ...page.included, [page.file]: page.text }
    for (const [file, own] of byFile(edits)) texts[file] = this.edited(file, texts[file]!, own)
    const after = await findInPage({ ...page, text: texts[page.file]! }, texts)
    const [old, fresh] = [blocksOf(this.before), blocksOf(after)]
    if (old.length !== fresh.length) return MISREAD
    if (old.some((block, index) => block.unexpanded?.directive !== fresh[index]!.unexpanded?.directive))
      return MISINCLUDED
    if (outlineOf(after.found, page) !== this.outline) return MISREAD
    if (page.style.includes !== 'expand') return undefined
    for (const [index, block] of old.entries()) {
      const isFile = this.scenarios.some((check) => check.savesBlockAt(block.at))
      if (!readsBack(block, fresh[index]!, isFile ? [] : edits)) return isFile ? SAVED_AS_FILE : MISINCLUDED
    }
    return undefined
  }

  private edited(file: string, text: string, edits: readonly OutputEdit[]): string {
    const markup = markupOf(this.page.file)
    return file === this.page.file ? markup.edit(text, edits) : editIncluded(markup, text, edits)
  }

  private suitsAll({ old }: OutputEdit, lines: readonly string[]): boolean {
    return this.pairsByPlace.get(placeOf(old))!.every((pair) => pair.fits(withLines(old, lines)))
  }

  private movesRange({ at }: Counted): string {
    return `nothing was written here, since the number of lines would change, and the include at ${describePosition(at, this.page.root)} takes lines of this file by their numbers. Edit the lines and that range by hand, or include a named part in place of the range.`
  }

  private refuse({ old }: OutputEdit, message: string): [] {
    this.faults.push({
      code: 'not-written',
      at: { file: old.file, line: Math.max(1, old.line - 1), column: 1 },
      message,
    })
    return []
  }
}

/** What a file holds now, and what `-u` has written into it for other pages. It throws if anyone else has changed it. */
function savedState(file: string, asRead: string): { saved: Decoded; since: Write[] } {
  const saved = collecting([], () => decode(readBytes(file, LIMITS.sourceBytes), file))
  const since = saved && writesBetween(realPath(file) ?? file, asRead, clean(saved.text))
  if (!saved || !since) throw fault('not-written', startOf(file), SAVED)
  return { saved, since }
}

/** As it was when the page was read. */
function textOf(page: GuidePage, file: string): string | undefined {
  return file === page.file ? page.text : page.included[file]
}

function byFile(edits: readonly OutputEdit[]): Map<string, OutputEdit[]> {
  const files = new Set(edits.map(({ old }) => old.file))
  return new Map([...files].map((file) => [file, edits.filter(({ old }) => old.file === file)]))
}
