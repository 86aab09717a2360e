// Writes accepted output into its page, so far as that is safe.
import { collecting, type Diagnostic, fault, startOf } from '../../diagnostics/diagnostic.js'
import { LIMITS } from '../../files/limits.js'
import { clean, decode, encode, readBytes } from '../../files/text.js'
import { isReadOnly, writeAtomically } from '../../files/write.js'
import type { GuidePage } from '../../model/guide.js'
import { type OutputEdit, PageCheck, placeOf } from '../check.js'
import { markupOf } from '../markups/choose.js'
import { outlineOf } from '../read.js'
import { type BlockChange, changesOf } from './changes.js'
import { withLines } from './mend.js'

const DIFFERS =
  'nothing was written here, since this output is not the same in all tabs. Put the block into the tabs, or write a wildcard for what differs.'
const SAVED = 'this file was saved during the run, so the new output was not written into it. Run "vitest -u" again.'
const READ_ONLY =
  'this file is read-only, so the new output was not written into it. Make it writable, or change its source.'
const MISREAD =
  'nothing was written here, since the new output would be read as a command, or would end a block. Write it by hand, with a wildcard or with longer fences.'

/**
 * @param scenarios the check of each scenario of the page.
 * @returns what was written, and a fault for each edit that was not. It throws if the page must stay as it is.
 */
export async function rewritePage(
  page: GuidePage,
  scenarios: readonly PageCheck[],
  onRewrite?: (file: string, content: Buffer) => void,
): Promise<{ changes: BlockChange[]; faults: Diagnostic[] }> {
  const { file, text } = page
  const own = scenarios.flatMap(({ edits }) => edits).filter(({ old }) => old.file === file)
  const proposed = new Map(own.map((edit) => [placeOf(edit.old), edit]))
  if (!proposed.size) return { changes: [], faults: [] }
  if (isReadOnly(file)) throw fault('not-written', startOf(file), READ_ONLY)
  const faults: Diagnostic[] = []
  const refuse = ({ old }: OutputEdit, message: string): [] => {
    faults.push({ code: 'not-written', at: { file, line: old.line - 1, column: 1 }, message })
    return []
  }
  const suitsAll = ({ old, lines }: OutputEdit): boolean =>
    scenarios.every(({ judged }) => judged.get(placeOf(old))?.fits(withLines(old, lines)) ?? true)
  const agreed = [...proposed.values()].flatMap((edit) => (suitsAll(edit) ? edit : refuse(edit, DIFFERS)))

  const markup = markupOf(file)
  const outline = outlineOf(await markup.find(file, text), page)
  async function harmless(edits: readonly OutputEdit[]): Promise<readonly OutputEdit[]> {
    if (outlineOf(await markup.find(file, markup.edit(text, edits)), page) === outline) return edits
    if (edits.length === 1) return refuse(edits[0]!, MISREAD)
    const half = edits.length >> 1
    return [...(await harmless(edits.slice(0, half))), ...(await harmless(edits.slice(half)))]
  }
  const edits = await harmless(agreed)

  // Nothing is awaited from here on, so that a save has next to no time to come between reading and writing.
  const saved = collecting([], () => decode(readBytes(file, LIMITS.sourceBytes), file))
  if (!saved || clean(saved.text) !== text) throw fault('not-written', startOf(file), SAVED)
  const content = encode({ ...saved, text: markup.edit(saved.text, edits) })
  onRewrite?.(file, content)
  writeAtomically(file, content)
  return { changes: changesOf(edits), faults }
}
