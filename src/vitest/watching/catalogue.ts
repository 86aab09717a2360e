import { basename, dirname, relative, resolve } from 'node:path'
import { isInside } from '../../files/folder.js'
import { knownFailuresFile } from '../../judge/known/file.js'
import type { Guide } from '../../model/guide.js'
import type { Project } from '../../model/project.js'
import { discover, type GuideSource, refreshed, testFilesOf } from '../../read/discover.js'
import { loadGuidesOrNone } from '../../read/load.js'
import { type Dependencies, noDependencies } from '../../read/reading.js'
import { RECORDING, traceOutputPackage } from '../../render/prepare.js'
import { fileOf } from '../../run/presteps/presteps.js'
import { fixtureMatcher } from '../../run/preparation/fixture.js'

interface Watched extends Dependencies {
  readonly isInput: (path: string) => boolean
}

/** Knows which files are test files, and which other files each depends on. */
export class Catalogue {
  /** Is given the files and folders that a guide has been seen to depend on. */
  onDependencies?: (paths: string[]) => void
  private sources = new Map<string, GuideSource>()
  private readonly watched = new Map<string, Watched>()

  constructor(private readonly project: Project) {}

  get testFiles(): string[] {
    return [...this.sources.keys()]
  }

  has(file: string): boolean {
    return this.sources.has(file)
  }

  async refresh(): Promise<void> {
    const found = await discover(this.project)
    this.sources = new Map(found.flatMap((source) => testFilesOf(source).map((file) => [file, source] as const)))
    for (const file of this.watched.keys()) if (!this.has(file)) this.watched.delete(file)
  }

  /** The guide as it was at the last `refresh`. */
  foundSourceOf(file: string): GuideSource {
    const known = this.sources.get(file)
    if (!known) throw new Error(`${file} is no longer a guide.`)
    return known
  }

  /** The guide as its folder stands now. */
  sourceOf(file: string): GuideSource {
    return refreshed(this.foundSourceOf(file))
  }

  async note(file: string, dependencies: Dependencies, guides: readonly Guide[]): Promise<void> {
    const { files, searched, embeds } = dependencies
    const { presteps = {}, root } = this.project
    const dir = dirname(file)
    await traceOutputPackage(guides, this.project, dependencies)
    for (const { package: name } of guides[0]?.presteps ?? []) {
      const config = presteps[name]
      if (typeof config === 'object' && String(config.Endpoint).startsWith('file://')) files.add(fileOf(config, root))
    }
    const [guide] = guides
    const matchers = [await matcherFor(guide?.inputs ?? [], dir), await matcherFor(guide?.settings.inputs ?? [], root)]
    if (guide) matchers.push(await fixtureMatcher(guide, this.project))
    matchers.push(...embeds.map(({ base, matches }) => ({ isInput: matches, bases: [base] })))
    this.watched.set(file, { ...dependencies, isInput: (path) => matchers.some(({ isInput }) => isInput(path)) })
    this.onDependencies?.([...files, ...searched, ...matchers.flatMap(({ bases }) => bases)])
  }

  /** The test files whose result can change with `path`, apart from that file itself. */
  affectedBy(path: string): string[] {
    const isScript = path.endsWith('.cue') && basename(path) !== RECORDING
    const affects = (file: string): boolean => {
      const watched = this.watched.get(file)
      const hasFolder = this.sources.get(file)!.folder !== undefined
      const isSearched = (hasFolder && dirname(path) === dirname(file)) || watched?.searched.has(dirname(path))
      if (isScript && isSearched) return true
      // Among the files, a script's fixture is a folder.
      return Boolean(watched && ([...watched.files].some((each) => isInside(each, path)) || watched.isInput(path)))
    }
    return this.testFiles.filter((file) => file !== path && affects(file))
  }

  /** The test files on which any of `paths` bears, though they may not have run yet. */
  async dependingOn(paths: readonly string[]): Promise<string[]> {
    const found: string[] = []
    for (const file of this.testFiles) {
      const dependencies = noDependencies()
      const guides = await loadGuidesOrNone(this.sourceOf(file), this.project, { only: file, dependencies })
      await this.note(file, dependencies, guides)
      const goldens = [guides[0]?.snapshotFile, knownFailuresFile(this.project)]
      if (paths.some((path) => goldens.includes(path) || this.affectedBy(path).includes(file))) found.push(file)
    }
    return found
  }
}

async function matcherFor(
  globs: readonly string[],
  dir: string,
): Promise<{ isInput: (path: string) => boolean; bases: string[] }> {
  if (!globs.length) return { isInput: () => false, bases: [] }
  const { default: picomatch } = await import('picomatch')
  const wanted = globs.filter((glob) => !glob.startsWith('!'))
  const ignore = globs.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1))
  // A folder's name stands for all that is in it.
  const matches = picomatch(
    wanted.flatMap((glob) => [glob, `${glob.replace(/\/$/, '')}/**`]),
    { dot: true, ignore },
  )
  return {
    isInput: (path) => matches(relative(dir, path)) || matches(path),
    bases: wanted.map((glob) => resolve(dir, picomatch.scan(glob).base)),
  }
}
