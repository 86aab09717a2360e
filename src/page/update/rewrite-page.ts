// Writes accepted output into its page, so far as that is safe.
import { type Diagnostic, fault, startOf, throwAny } from '../../diagnostics/diagnostic.js'
import { clean, decode, encode } from '../../files/text.js'
import { holds, writeAtomically } from '../../files/write.js'
import type { PageStyle } from '../../model/options/page-style.js'
import { outlineOf } from '../read.js'
import { withLines } from './mend.js'
import { editFences, type FenceEdit } from '../markups/markdown/edit-fences.js'
import type { FenceGoldens } from '../check.js'

export interface LoadedPage {
  readonly file: string
  /** As they were before the page was read. */
  readonly bytes: Buffer
  readonly style: PageStyle
}

const DIFFERS =
  'nothing was written here, since this output is not the same in all tabs. Put the block into the tabs, or write a wildcard for what differs.'
const MISREAD =
  'nothing was written here, since the new output would be read as a command, or would end a block. Write it by hand, with a wildcard or with longer fences.'

/** @param scenarios the goldens of each scenario of the page. What cannot be written is thrown, after the rest has been. */
export async function rewritePage(
  { file, bytes, style }: LoadedPage,
  scenarios: readonly FenceGoldens[],
  onRewrite?: (file: string, content: Buffer) => void,
): Promise<void> {
  const proposed = new Map(scenarios.flatMap(({ edits }) => edits).map((edit) => [edit.expected.line, edit]))
  if (!proposed.size) return
  const faults: Diagnostic[] = []
  const refuse = ({ expected }: FenceEdit, message: string): [] => {
    faults.push({ code: 'not-written', at: { file, line: expected.line - 1, column: 1 }, message })
    return []
  }
  const suitsAll = ({ expected, lines }: FenceEdit): boolean =>
    scenarios.every(({ judged }) => judged.get(expected.line)?.fits(withLines(expected, lines)) ?? true)
  const agreed = [...proposed.values()].flatMap((edit) => (suitsAll(edit) ? edit : refuse(edit, DIFFERS)))

  const decoded = decode(bytes, file)
  const outline = await outlineOf(file, clean(decoded.text), style)
  async function harmless(edits: readonly FenceEdit[]): Promise<readonly FenceEdit[]> {
    if ((await outlineOf(file, clean(editFences(decoded.text, edits)), style)) === outline) return edits
    if (edits.length === 1) return refuse(edits[0]!, MISREAD)
    const half = edits.length >> 1
    return [...(await harmless(edits.slice(0, half))), ...(await harmless(edits.slice(half)))]
  }
  const content = encode({ ...decoded, text: editFences(decoded.text, await harmless(agreed)) })

  if (!holds(file, bytes))
    throw fault(
      'not-written',
      startOf(file),
      'this file was saved during the run, so the new output was not written into it. Run "vitest -u" again.',
    )
  onRewrite?.(file, content)
  writeAtomically(file, content)
  throwAny(faults)
}
