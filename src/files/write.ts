import { randomBytes } from 'node:crypto'
import fs from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { fault, messageOf, startOf } from '../diagnostics/diagnostic.js'
import { attempt } from './attempt.js'
import { isInside, namesIn } from './folder.js'
import { listAsWritten } from './written-list.js'

export function holds(file: string, content: string | Buffer): boolean {
  return attempt(() => fs.readFileSync(file).equals(Buffer.from(content))) ?? false
}

/** `writeAtomically` would replace such a file all the same. Root may write any, so the mode counts too. */
export function isReadOnly(file: string): boolean {
  const mode = attempt(() => fs.statSync(file).mode)
  if (mode === undefined) return false
  try {
    fs.accessSync(file, fs.constants.W_OK)
    return (mode & 0o222) === 0
  } catch {
    return true
  }
}

/**
 * Replaces a file in one step, so that no reader and no crash sees half of it. A link, a mode and an owner are kept.
 * @returns whether the content was different.
 */
export function writeAtomically(file: string, content: string | Buffer): boolean {
  if (holds(file, content)) return false
  const existing = fs.existsSync(file) ? fs.statSync(file) : undefined
  const target = existing ? fs.realpathSync(file) : file
  const draft = join(dirname(target), `.${basename(target).slice(0, 100)}.${randomBytes(6).toString('hex')}.tmp`)
  try {
    fs.mkdirSync(dirname(target), { recursive: true })
    fs.writeFileSync(draft, content)
    // Only root may give a file away. For anyone else this keeps the group, where they may.
    if (existing) attempt(() => fs.chownSync(draft, process.getuid?.() ? -1 : existing.uid, existing.gid))
    if (existing) fs.chmodSync(draft, existing.mode)
    fs.renameSync(draft, target)
    listAsWritten(target)
  } catch (error) {
    if (fs.existsSync(draft)) fs.rmSync(draft)
    throw cannot('write', file, error)
  }
  return true
}

/** Removes a file, and the folders that this empties, as far up as `top`. A link to a folder stays. */
export function removeFile(file: string, top: string): void {
  const isEmpty = (folder: string): boolean =>
    Boolean(fs.lstatSync(folder, { throwIfNoEntry: false })?.isDirectory()) && !namesIn(folder).length
  try {
    fs.rmSync(file, { force: true })
    listAsWritten(file)
    for (let folder = dirname(file); isInside(top, folder) && isEmpty(folder); folder = dirname(folder))
      fs.rmdirSync(folder)
  } catch (error) {
    throw cannot('remove', file, error)
  }
}

export function cannot(verb: 'write' | 'remove', file: string, error: unknown): Error {
  const message = `cannot ${verb} this file: ${messageOf(error)}. Check the folder and its permissions.`
  return fault('unwritable-file', startOf(file), message)
}
