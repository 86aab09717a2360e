// The known failures of pages that are gone. Whatever is in doubt is not gone.
import fs from 'node:fs'
import { dirname, join } from 'node:path'
import type { Diagnostic } from '../../diagnostics/diagnostic.js'
import { namesIn } from '../../files/folder.js'
import type { Project } from '../../model/project.js'
import { isOutOfReach } from '../orphaned-snapshots.js'
import { changeKnownFailures, readKnownFailures, topOfPages } from './file.js'
import type { Entry } from './format.js'

/** A page that is there and is no guide may be that of another config. */
function isGone({ page }: Entry, project: Project): boolean {
  const file = join(topOfPages(project), page)
  return !spellingsOf(file).length && !isOutOfReach(file)
}

/** An entry has its page's name in one normal form of Unicode, which need not be the file's own. */
function spellingsOf(path: string): string[] {
  if (fs.existsSync(path)) return [path]
  const beside = spellingsOf(dirname(path)).flatMap((folder) => namesIn(folder).map((name) => join(folder, name)))
  return beside.filter((each) => each.normalize() === path.normalize())
}

export function entriesOfGonePages(project: Project): Diagnostic[] {
  return readKnownFailures(project)
    .filter((entry) => isGone(entry, project))
    .map(({ at, page, block }) => ({
      code: 'outdated-entry',
      at,
      message: `the known failure "${block}" is of ${page}, which is gone. Drop its entry with "vitest -u". If the page has moved, write its new path here.`,
    }))
}

/** @returns the pages whose entries were dropped. */
export async function dropEntriesOfGonePages(
  project: Project,
  onRewrite?: (file: string, content: Buffer) => void,
): Promise<string[]> {
  const gone = new Set(readKnownFailures(project).flatMap((entry) => (isGone(entry, project) ? entry.page : [])))
  await changeKnownFailures(project, (entries) => entries.filter(({ page }) => !gone.has(page)), onRewrite)
  return [...gone]
}
