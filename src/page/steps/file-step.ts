// The step of a block that writes, changes or shows a file.
import type { FileEdit } from '../../model/edit.js'
import type { StepBase, UploadStep } from '../../model/guide.js'
import type { PageStyle } from '../../model/options/page-style.js'
import { isFragment } from '../edits/dots.js'
import { unmarkedLines } from '../edits/marks.js'
import { holdsDiff, isDiff } from '../edits/patch.js'
import { filledIn, positionIn } from '../meaning/commands.js'
import type { SavedFile } from '../meaning/items.js'

/** There is none for a block that is the whole file, unless a word or a rule says so. */
export function editOf({ block, target, options }: SavedFile): FileEdit | undefined {
  return options?.edit ?? (isDiff(block) && !holdsDiff(target) ? { kind: 'patch' } : undefined)
}

export function fileOf(item: SavedFile, style: PageStyle): Omit<UploadStep, keyof StepBase | 'kind'> {
  const { block, heading } = item
  const target = filledIn(item.target, style)
  const edit = editOf(item)
  const unmarked = unmarkedLines(block, target).filter(({ index }) => index >= heading)
  const lines = unmarked.map(({ text }) => text)
  const isWholeFile = block.origins?.lines.every(({ via }) => via?.isWholeFile)
  return {
    target,
    source: filledIn(lines.join('\n'), style),
    language: block.language,
    recordsBefore: false,
    renderer: { kind: 'full' },
    edit: edit?.kind === 'write' ? undefined : edit,
    isFragment: (!edit && !isWholeFile && isFragment(lines, target)) || undefined,
    lines: edit && unmarked.map(({ index }) => ({ at: positionIn(block, index) })),
  }
}
