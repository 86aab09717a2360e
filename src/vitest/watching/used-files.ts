import fs from 'node:fs'
import { dirname } from 'node:path'
import { digestOf, foundAt, type Usage } from '../../machine/host/own-command/observation.js'

/**
 * Knows which files the project's own commands have loaded for each test file. It goes by their content, since a guide
 * that builds the project writes them anew on every run.
 */
export class UsedFiles {
  /** Is given the files that a run has used. */
  onNoted?: (paths: string[]) => void
  private readonly digests = new Map<string, Map<string, string>>()
  private readonly looks = new Map<string, Map<string, string>>()

  /** Earlier files are kept: a command that fails early has not loaded all that it depends on. */
  note(testFile: string, { files, looks = {} }: Usage): void {
    // What has changed since the look may be the guide's own doing, and would then start it again after every run.
    this.looks.set(testFile, new Map(Object.entries(looks).filter(([path, found]) => foundAt(path) === found)))
    this.digests.set(testFile, new Map([...(this.digests.get(testFile) ?? []), ...Object.entries(files)]))
    this.onNoted?.(Object.keys(files))
  }

  has(path: string): boolean {
    return [...this.digests.values()].some((known) => known.has(path))
  }

  /**
   * The test files that used `path` when it held something else. Each is given once for each change.
   * @param mayBeBuilding whether a file that is missing or empty may be on its way.
   */
  outdatedBy(path: string, mayBeBuilding: boolean): string[] {
    if (mayBeBuilding && !fs.statSync(path, { throwIfNoEntry: false })?.size) return []
    const now = digestOf(path)
    const outdated = [...this.digests].filter(([, known]) => (known.get(path) ?? now) !== now)
    for (const [, known] of outdated) known.set(path, now)
    return outdated.map(([testFile]) => testFile)
  }

  /** The test files that looked for one of these paths or listed its folder, and would now find something else. */
  outdatedByComingOrGoing(paths: readonly string[]): string[] {
    const keys = [...new Set(paths.flatMap((path) => [path, `${path}/`, `${dirname(path)}/`]))]
    const outdated = [...this.looks].filter(([, known]) =>
      keys.some((key) => known.has(key) && known.get(key) !== foundAt(key)),
    )
    for (const [testFile] of outdated) this.looks.delete(testFile)
    return outdated.map(([testFile]) => testFile)
  }
}
