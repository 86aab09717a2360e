// Works out a file's new text from a block. Nothing here reads or writes a file.
import type { FileEdit } from '../../model/edit.js'
import { append } from './append.js'
import { check } from './check.js'
import { EditFailure, excerpt } from './failure.js'
import { type EditedFile, readFile } from './file.js'
import { insertAfter, insertAtEndOf, insertBefore } from './insert.js'
import { repeatedKeys } from './json.js'
import { merge } from './merge.js'
import { makesFile, patch } from './patch.js'
import { replace } from './replace.js'

export type Edited =
  /** The whole new text. A check gives it back unchanged. */
  | { readonly kind: 'done'; readonly text: string }
  | {
      readonly kind: 'failed'
      readonly message: string
      /** The index, among the lines given, of the one that is to blame. */
      readonly line?: number
      /** The file as it is, with line numbers, around the closest place or around each of several. */
      readonly detail?: string
      readonly lacksFile?: true
    }

/** A file that does not exist has no `text`. */
export function applyEdit(
  edit: FileEdit,
  lines: readonly string[],
  { name, text }: { name: string; text: string | undefined },
): Edited {
  try {
    const file = readFile(name, text ?? '')
    const mayBeMissing =
      edit.kind === 'write' || edit.kind === 'append' || (edit.kind === 'patch' && makesFile(lines, file))
    if (text !== undefined || mayBeMissing) return { kind: 'done', text: withKeysOnce(edited(edit, lines, file), file) }
    const verb = edit.kind === 'check' ? 'check' : 'change'
    const message = `there is no ${name} to ${verb}. Check its name and its folder, or have an earlier step make it.`
    return { kind: 'failed', message, lacksFile: true }
  } catch (error) {
    if (!(error instanceof EditFailure)) throw error
    return { kind: 'failed', message: error.message, ...error.facts }
  }
}

function edited(edit: FileEdit, lines: readonly string[], file: EditedFile): string {
  if ('pattern' in edit) {
    const insert = { after: insertAfter, before: insertBefore, endOf: insertAtEndOf }[edit.kind]
    return insert(lines, file, edit.pattern)
  }
  return { write, append, patch, replace, merge, check }[edit.kind](lines, file)
}

/** Of two values for one key only the last counts, so such an edit would seem to work, and do nothing. */
function withKeysOnce(text: string, file: EditedFile): string {
  if (file.syntax.family !== 'json') return text
  const before = repeatedKeys(file.text)
  // "//" is how authors write comments in JSON.
  const key = [...repeatedKeys(text)].find((each) => !before.has(each) && each !== '//')
  if (key === undefined) return text
  const places = [...file.lines.keys()].filter((at) => file.lines[at]!.text.includes(JSON.stringify(key)))
  throw new EditFailure(
    `${file.name} would have the key ${JSON.stringify(key)} twice, and only the last would count. Make the block change the one that is there.`,
    { detail: excerpt(file, places) },
  )
}

function write(lines: readonly string[]): string {
  return lines.map((line) => `${line}\n`).join('')
}
