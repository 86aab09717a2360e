// Lists what the fixtures of a guide put into its starting folder.
import fs from 'node:fs/promises'
import { dirname, isAbsolute, join, relative, resolve } from 'node:path'
import { fault, GuideError, messageOf, type Position, startOf } from '../../diagnostics/diagnostic.js'
import { isFolder, isInside } from '../../files/folder.js'
import { LIMITS, mebibytes } from '../../files/limits.js'
import type { Guide } from '../../model/guide.js'
import type { Project } from '../../model/project.js'
import { originOf } from '../../read/config-place.js'

export type Entry =
  | { readonly kind: 'folder'; readonly mode: number }
  | { readonly kind: 'file'; readonly mode: number; readonly source: string }
  | { readonly kind: 'link'; readonly target: string }

export interface Fixture {
  /** By their paths in the copy. A folder comes before what is in it. */
  readonly entries: ReadonlyMap<string, Entry>
  /** The real files and folders that it is read from. */
  readonly sources: readonly string[]
}

/** A real file or folder, and its path in the copy. */
interface Copied {
  readonly source: string
  readonly path: string
}

export async function fixtureOf(guide: Guide, project: Project): Promise<Fixture> {
  const listing = new Listing(project.root, startOf(guide.prose.file))
  for (const folder of guide.settings.fixtures) {
    if (!isFolder(folder)) throw missingFixture(folder, guide, project)
    await listing.addLayer(folder)
  }
  return listing
}

function missingFixture(folder: string, guide: Guide, project: Project): GuideError {
  const { at, option } = originOf('fixture', folder, project, guide)
  return fault(
    'fixture',
    at,
    `the fixture "${relative(project.root, folder)}" is not a folder. Make it, or mend ${option}. Its path is relative to the Vitest root.`,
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
  readonly sources: string[] = []
  /** The present layer's folder, and what its links have brought in from outside. */
  private copied: Copied[] = []
  private bytes = 0

  constructor(
    private readonly root: string,
    private readonly at: Position,
  ) {}

  async addLayer(folder: string): Promise<void> {
    try {
      const top = { source: await fs.realpath(folder), path: '.' }
      this.copied = [top]
      await this.addContent(top, top)
    } catch (error) {
      throw unreadableFixture(this.at, error)
    }
    this.sources.push(...this.copied.map(({ source }) => source))
  }

  private async addContent({ source, path }: Copied, top: Copied): Promise<void> {
    for (const name of (await fs.readdir(source)).sort())
      await this.add({ source: join(source, name), path: join(path, name) }, top)
  }

  /** Sockets, pipes and devices have no content, and are left out. */
  private async add(item: Copied, top: Copied): Promise<void> {
    const stats = await fs.lstat(item.source)
    const mode = stats.mode & 0o777
    if (stats.isSymbolicLink()) return this.addLink(item, top)
    if (stats.isFile()) {
      this.bytes += stats.size
      this.set(item.path, { kind: 'file', mode: mode | 0o600, source: item.source })
    } else if (stats.isDirectory()) {
      this.set(item.path, { kind: 'folder', mode: mode | 0o700 })
      await this.addContent(item, top)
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
    if (real === undefined && isInside(this.root, target))
      throw fault(
        'fixture',
        this.at,
        `the fixture's link ${relative(this.root, source)} leads to nothing. Mend it, or remove it.`,
      )
    if (real === undefined || real.startsWith('/dev/')) return this.set(path, { kind: 'link', target })
    const outside = { source: real, path }
    this.copied.push(outside)
    await this.add(outside, outside)
  }

  private set(path: string, entry: Entry): void {
    if (this.entries.get(path)?.kind === 'folder' && entry.kind !== 'folder')
      for (const inner of this.entries.keys()) if (inner.startsWith(`${path}/`)) this.entries.delete(inner)
    this.entries.set(path, entry)
    if (this.bytes <= LIMITS.fixtureBytes && this.entries.size <= LIMITS.fixtureEntries) return
    const limit = `${mebibytes(LIMITS.fixtureBytes)} or ${LIMITS.fixtureEntries} files`
    throw fault(
      'fixture',
      this.at,
      `the fixture goes over the limit of ${limit} at ${path}. Keep in it only what the guide needs.`,
    )
  }
}

/** Whether a link in `folder` stays below the top. After a name, which may be a link itself, `..` could lead anywhere. */
function staysInside(target: string, folder: string): boolean {
  const climbsLate = /(^|\/)\.\.(\/|$)/.test(target.replace(/^(\.\.?(\/|$))+/, ''))
  return !isAbsolute(target) && !climbsLate && !/^\.\.(\/|$)/.test(join(folder, target))
}
