import { applyEdit, type Edited } from '../../../src/page/edits/apply.js'
import type { FileEdit } from '../../../src/model/edit.js'

type Failed = Extract<Edited, { kind: 'failed' }>

/** The file's new text. A failure is thrown. */
export function edited(edit: FileEdit, name: string, text: string | undefined, block: string): string {
  const result = applyEdit(edit, block.split('\n'), { name, text })
  if (result.kind === 'failed') throw new Error(result.message)
  return result.text
}

export function failure(edit: FileEdit, name: string, text: string | undefined, block: string): Failed {
  const result = applyEdit(edit, block.split('\n'), { name, text })
  if (result.kind === 'done') throw new Error(`the edit was made:\n${result.text}`)
  return result
}
