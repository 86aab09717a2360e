import fs from 'node:fs'
import { digestOf, type Usage } from '../../machine/host/own-command/observation.js'

/**
 * Knows which files the project's own commands have loaded for each test file. It goes by their content, since a guide
 * that builds the project writes them anew on every run.
 */
export class UsedFiles {
  /** Is given the files that a run has used. */
  onNoted?: (paths: string[]) => void
  private readonly digests = new Map<string, Map<string, string>>()

  /** Earlier files are kept: a command that fails early has not loaded all that it depends on. */
  note(testFile: string, { files }: Usage): void {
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
}
