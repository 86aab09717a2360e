import fs from 'node:fs'
import { dirname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Vitest } from 'vitest/node'
import { isInside } from '../../files/folder.js'
import { holds } from '../../files/write.js'
import { GuideSet } from '../guide-set.js'
import { addWatchTrigger } from '../private-parts.js'
import type { Catalogue } from './catalogue.js'
import { keepSignals } from './keep-signals.js'

/** A folder is made or removed file by file. This long a wait sees it whole. */
const SETTLE_MILLISECONDS = 40
/** A file that the config tells the watcher to ignore is never watched. */
const LONGEST_SCAN_MILLISECONDS = 3000

/**
 * Tells Vitest which guides to run again when a file changes. It follows the prose files by itself.
 * @param onRefresh is called when the catalogue has new test files.
 */
export function watchGuides(vitest: Vitest, set: GuideSet, onRefresh: () => void): void {
  const { project, catalogue, used, rewritten } = set
  const onOutdated = (file: string): void => {
    // A page that -u has written must run again all the same.
    rewritten.delete(file)
    // Vitest would wait for the end of a run that is now of no use.
    void set.round?.file(file)?.stop()
  }
  keepSignals()
  const { watcher } = vitest.vite
  const touched = new Set<string>()
  let timer: NodeJS.Timeout | undefined

  const watchOutsideRoot = (paths: string[]): void => {
    watcher.add(paths.filter((path) => !isInside(vitest.config.root, path) && fs.existsSync(path)))
  }
  catalogue.onDependencies = watchOutsideRoot
  watchOutsideRoot([project.dir, ...catalogue.testFiles])

  // An empty list tells Vitest that the change is dealt with. Without it, our own write would start another run.
  const ignoreOwnWrite = (file: string): [] | undefined => {
    const content = rewritten.get(file)
    if (content && holds(file, content)) return []
    rewritten.delete(file)
  }
  addWatchTrigger(vitest, ignoreOwnWrite)
  // Vitest takes a deleted file off its queue only if it has run before. What is left of a half-deleted guide has not.
  vitest.onFilterWatchedSpecification((each) => each.project !== set.tests || fs.existsSync(each.moduleId))

  async function lookAgain(): Promise<void> {
    const [paths, before] = [[...touched], catalogue.testFiles]
    touched.clear()
    const affected = paths.flatMap((path) => catalogue.affectedBy(path))
    const chaptersOf = (file: string): string => JSON.stringify(catalogue.foundSourceOf(file).chapters)
    const chapters = new Map(before.map((file) => [file, chaptersOf(file)]))
    await catalogue.refresh()
    onRefresh()
    // A chapter that comes or goes changes what the others start from, and their scenarios.
    affected.push(
      ...catalogue.testFiles.filter((file) => chapters.has(file) && chapters.get(file) !== chaptersOf(file)),
    )
    const gone = before.filter((file) => !catalogue.has(file))
    const added = catalogue.testFiles.filter((file) => !before.includes(file))
    const folders = new Set([...gone, ...added].map((file) => dirname(file)))
    // A language that comes or goes changes what the others may refer to.
    const siblings = catalogue.testFiles.filter(
      (file) => folders.has(dirname(file)) && catalogue.sourceOf(file).folder !== undefined,
    )
    for (const file of [...gone, ...affected]) onOutdated(file)
    for (const file of gone) vitest.watcher.onFileDelete(file)
    for (const file of new Set([...added, ...siblings, ...affected]))
      if (catalogue.has(file)) vitest.watcher.onFileCreate(file)
  }

  const runUsersOf = (path: string): void => {
    for (const file of used.outdatedBy(path, set.isRunning).filter((each) => catalogue.has(each))) {
      onOutdated(file)
      vitest.watcher.onFileChange(file)
    }
  }
  used.onNoted = (paths) => {
    watchOutsideRoot(paths)
    // A file may have been saved after it was loaded, and before that was known.
    paths.forEach(runUsersOf)
  }

  const cameOrWent = new Set<string>()
  // A guide that is running may make a file and remove it again, so this waits for the end of the run.
  const settling = setTimeout(() => {
    if (!cameOrWent.size) return
    if (set.isRunning) return void settling.refresh()
    const outdated = used.outdatedByComingOrGoing([...cameOrWent])
    cameOrWent.clear()
    for (const file of outdated) if (catalogue.has(file)) vitest.watcher.onFileChange(file)
  }, SETTLE_MILLISECONDS).unref()

  watcher.on('all', (event, path) => {
    if (event !== 'change') {
      cameOrWent.add(path)
      settling.refresh()
    }
    if (used.has(path)) runUsersOf(path)
    if (event === 'change' && catalogue.has(path) && !ignoreOwnWrite(path))
      set.round?.stopIfOutdated(path).catch((error) => vitest.logger.error(error))
    for (const file of event === 'change' && !ignoreOwnWrite(path) ? catalogue.affectedBy(path) : []) {
      onOutdated(file)
      vitest.watcher.onFileChange(file)
    }
    if (event !== 'add' && event !== 'unlink') return
    touched.add(path)
    clearTimeout(timer)
    timer = setTimeout(() => void lookAgain().catch((error) => vitest.logger.error(error)), SETTLE_MILLISECONDS).unref()
  })
}

/** The watcher misses a save that comes before its first scan has reached the file, and a guide can start sooner. */
export async function untilWatched({ vite }: Vitest, catalogue: Catalogue): Promise<void> {
  const files = catalogue.testFiles.flatMap((file) => [file, ...catalogue.foundSourceOf(file).scripts])
  const stop = performance.now() + LONGEST_SCAN_MILLISECONDS
  while (performance.now() < stop) {
    const folders = Object.entries(vite.watcher.getWatched())
    const watched = new Set(folders.flatMap(([folder, names]) => names.map((name) => join(folder, name))))
    if (files.every((file) => watched.has(file))) return
    await sleep(SETTLE_MILLISECONDS)
  }
}
