// Rendering replaces and removes only what it can show to be its own: by a hash that it kept, or by what the file holds.
import fs from 'node:fs'
import { relative } from 'node:path'
import { fault, startOf } from '../../diagnostics/diagnostic.js'
import { attempt } from '../../files/attempt.js'
import { linkTarget } from '../../files/folder.js'
import { digest } from '../../files/store.js'
import { clean } from '../../files/text.js'
import { writeAtomically } from '../../files/write.js'
import type { Project } from '../../model/project.js'
import { isPicture } from '../pictures/find.js'
import type { NewPage } from './recognise.js'

/** Kept in place of a hash for a picture that a person has put among the copies. */
const NOT_OURS = 'not ours'

export function writeOwn(file: string, content: string | Buffer, project: Project): void {
  writeAtomically(file, content)
  project.store.set(slotOf(file, project), '', hashOf(file, content))
}

/** From now on the picture stays, even once a page has shown it. */
export function disown(file: string, project: Project): void {
  project.store.set(slotOf(file, project), '', NOT_OURS)
}

/** @param looksOurs is given the text of the file, if nothing else tells whose it is. */
export async function mayReplace(
  file: string,
  content: string | Buffer,
  project: Project,
  looksOurs: (text: string) => boolean | Promise<boolean>,
): Promise<boolean> {
  if (!fs.existsSync(file)) return linkTarget(file) === undefined
  const old = contentOf(file)
  if (!old) return false
  const kept = keptHashOf(file, project)
  const hash = hashOf(file, old)
  if (!old.length || hash === kept || hash === hashOf(file, content)) return true
  return kept !== NOT_OURS && looksOurs(clean(old.toString()))
}

/** @param describe is called only if the hashes do not tell. */
export function mayReplacePage(
  file: string,
  text: string,
  project: Project,
  describe: () => NewPage,
): Promise<boolean> {
  return mayReplace(file, text, project, async (old) =>
    (await import('./recognise.js')).isEarlierFormOf(old, describe()),
  )
}

/** A file that has been edited since it was written stays, and so does a link, which rendering never makes. */
export function mayRemove(file: string, project: Project, looksOurs: boolean): boolean {
  const old = linkTarget(file) === undefined ? contentOf(file) : undefined
  if (!old) return false
  const kept = keptHashOf(file, project)
  return kept === undefined ? looksOurs : kept === hashOf(file, old)
}

/** @param otherwise how to have rendering write elsewhere. */
export function refusalToReplace(file: string, otherwise?: string): Error {
  const target = linkTarget(file)
  const what = target === undefined ? 'this file' : `this link to ${target}`
  const remedy = `Move it${otherwise ? `, or ${otherwise}` : ''}. If it was rendered, delete it.`
  return fault('foreign-file', startOf(file), `${what} may be a person's, so rendering does not replace it. ${remedy}`)
}

function contentOf(file: string): Buffer | undefined {
  return attempt(() => (fs.statSync(file).isFile() ? fs.readFileSync(file) : undefined))
}

/** A checkout on Windows may have changed a page's line ends. */
function hashOf(file: string, content: string | Buffer): string {
  return digest(isPicture(file) ? content : clean(content.toString()))
}

function keptHashOf(file: string, project: Project): string | undefined {
  return project.store.latest<string>(slotOf(file, project))
}

function slotOf(file: string, { root }: Project): string {
  return `rendered ${relative(root, file)}`
}
