// Lists what the fixtures of a guide put into its starting folder.
import { lstatSync, readdirSync } from 'node:fs'
import fs from 'node:fs/promises'
import { basename, dirname, isAbsolute, join, relative, resolve } from 'node:path'
import { fault, gathering, GuideError, messageOf, type Position, startOf } from '../../diagnostics/diagnostic.js'
import { isFolder, isInside, realPath } from '../../files/folder.js'
import { LIMITS, mebibytes } from '../../files/limits.js'
import type { Guide } from '../../model/guide.js'
import type { Project } from '../../model/project.js'
import { originOf } from '../../read/config-place.js'
import { type Filter, isProject, projectFilter, wholeOf } from './project-files.js'

export type Entry =
  | { readonly kind: 'folder'; readonly mode: number }
  | { readonly kind: 'file'; readonly mode: number; readonly source: string }
  | { readonly kind: 'link'; readonly target: string }

export interface Fixture {
  /** By their paths in the copy. A folder comes before what is in it. */
  readonly entries: ReadonlyMap<string, Entry>
}

/** A real file or folder, and its path in the copy. */
interface Copied {
  readonly source: string
  readonly path: string
  /** Only the project has one. */
  readonly filter?: Filter
}

export async function fixtureOf(guide: Guide, project: Project): Promise<Fixture> {
  const listing = new Listing(guide, project)
  await listing.addLayers()
  return listing
}

/** For watch mode: whether a file, which may be new or gone, bears on the fixture, and where such files can be. */
export async function fixtureMatcher(
  guide: Guide,
  project: Project,
): Promise<{ isInput: (path: string) => boolean; bases: string[] }> {
  const listing = new Listing(guide, project)
  await gathering([], listing.addLayers())
  const others = guide.settings.fixtures.filter((path) => !isProject(path, project))
  const sources = [...listing.layers, ...others.map((source): Copied => ({ source, path: '.' }))]
  // The run itself writes these.
  const isRendered = (path: string): boolean =>
    project.render.some(({ out }) => isInside(out, path) && !isInside(out, project.root))
  return {
    isInput: (path) =>
      sources.some(({ source, filter }) =>
        filter ? filter(path, false) && !isRendered(path) : isInside(source, path),
      ),
    bases: sources.map(({ source }) => source),
  }
}

function missingFixture(folder: string, guide: Guide, project: Project): GuideError {
  const { at, option } = originOf('fixture', folder, project, guide)
  return fault(
    'fixture',
    at,
    `the fixture "${relative(project.root, folder)}" is not a folder or a file. Make it, or mend ${option}. Its path is relative to the Vitest root.`,
  )
}

export function unreadableFixture(at: Position, error: unknown): GuideError {
  if (error instanceof GuideError) return error
  return fault(
    'fixture',
    at,
    `cannot read the fixture: ${messageOf(error)}. Make it readable, or take it out of the fixture.`,
  )
}

class Listing implements Fixture {
  readonly entries = new Map<string, Entry>()
  readonly layers: Copied[] = []
  /** The present layer's folder, and what its links have brought in from outside. */
  private copied: Copied[] = []
  private layer = ''
  private filterAround?: Filter
  private bytes = 0

  constructor(
    private readonly guide: Guide,
    private readonly project: Project,
  ) {}

  private get at(): Position {
    return startOf(this.guide.prose.file)
  }

  async addLayers(): Promise<void> {
    for (const layer of this.guide.settings.fixtures) {
      const source = realPath(layer)
      if (source === undefined) throw missingFixture(layer, this.guide, this.project)
      const filter = isProject(layer, this.project) ? projectFilter(source, this.project) : undefined
      const top = { source, path: isFolder(source) ? '.' : basename(layer), filter }
      this.layer = layer
      this.copied = [top]
      try {
        await (top.path === '.' ? this.addContent(top, top) : this.add(top, top))
      } catch (error) {
        throw unreadableFixture(this.at, error)
      } finally {
        this.layers.push(...this.copied)
      }
    }
  }

  private async addContent({ source, path }: Copied, top: Copied): Promise<void> {
    const found = readdirSync(source, { withFileTypes: true })
    for (const entry of found.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const item = { source: join(source, entry.name), path: join(path, entry.name) }
      if (top.filter?.(item.source, entry.isDirectory()) ?? true) await this.add(item, top)
    }
  }

  /** Sockets, pipes and devices have no content, and are left out. */
  private async add(item: Copied, top: Copied): Promise<void> {
    const stats = lstatSync(item.source)
    const mode = stats.mode & 0o777
    if (stats.isSymbolicLink()) return this.addLink(item, top)
    if (stats.isFile()) {
      this.bytes += stats.size
      this.set(item.path, { kind: 'file', mode: mode | 0o600, source: item.source })
    } else if (stats.isDirectory()) {
      const isNew = !this.entries.has(item.path)
      this.set(item.path, { kind: 'folder', mode: mode | 0o700 })
      const { size } = this.entries
      await this.addContent(item, top)
      if (top.filter && this.entries.size === size && isNew && isInside(this.project.snapshots, item.source))
        this.entries.delete(item.path)
    }
  }

  /** No link of the copy may lead to an original, which a step could then change. */
  private async addLink({ source, path }: Copied, top: Copied): Promise<void> {
    const written = await fs.readlink(source)
    if (staysInside(written, relative(top.source, dirname(source))))
      return this.set(path, { kind: 'link', target: written })

    const real = await fs.realpath(source).catch(() => undefined)
    const target = real ?? resolve(dirname(source), written)
    const holder = this.copied.find((each) => isInside(each.source, target))
    if (holder) {
      const inCopy = join(holder.path, relative(holder.source, target))
      return this.set(path, { kind: 'link', target: relative(join('/', dirname(path)), join('/', inCopy)) || '.' })
    }
    // Nobody chose each file of a project, so a link in it brings in only what the repository around it has.
    const filter = top.filter && (this.filterAround ??= projectFilter(wholeOf(this.project), this.project))
    if (filter && !(real && filter(real, isFolder(real)))) return
    if (real === undefined && isInside(this.project.root, target))
      throw fault(
        'fixture',
        this.at,
        `the fixture's link ${relative(this.project.root, source)} leads to nothing. Mend it, or remove it.`,
      )
    if (real === undefined || real.startsWith('/dev/')) return this.set(path, { kind: 'link', target })
    const outside = { source: real, path, filter }
    this.copied.push(outside)
    await this.add(outside, outside)
  }

  private set(path: string, entry: Entry): void {
    if (this.entries.get(path)?.kind === 'folder' && entry.kind !== 'folder')
      for (const inner of this.entries.keys()) if (inner.startsWith(`${path}/`)) this.entries.delete(inner)
    this.entries.set(path, entry)
    if (this.bytes <= LIMITS.fixtureBytes && this.entries.size <= LIMITS.fixtureEntries) return
    const limit = `${mebibytes(LIMITS.fixtureBytes)} or ${LIMITS.fixtureEntries} files`
    const isWhole = isProject(this.layer, this.project)
    const remedy = isWhole
      ? 'It is the whole project: name only the folders and files that the guide needs, or add the rest to .gitignore.'
      : 'Keep in it only what the guide needs.'
    const at = isWhole ? originOf('fixture', this.layer, this.project, this.guide).at : this.at
    throw fault('fixture', at, `the fixture goes over the limit of ${limit} at ${path}. ${remedy}`)
  }
}

/** Whether a link in `folder` stays below the top. After a name, which may be a link itself, `..` could lead anywhere. */
function staysInside(target: string, folder: string): boolean {
  const climbsLate = /(^|\/)\.\.(\/|$)/.test(target.replace(/^(\.\.?(\/|$))+/, ''))
  return !isAbsolute(target) && !climbsLate && !/^\.\.(\/|$)/.test(join(folder, target))
}
