// Finds and reads the files that one page includes.
import fs from 'node:fs'
import { dirname, join, relative, resolve } from 'node:path'
import { fault, type Position } from '../../diagnostics/diagnostic.js'
import { isInside, realPath, upwardsFrom } from '../../files/folder.js'
import { readText } from '../../files/text.js'
import type { GuidePage } from '../../model/guide.js'
import { type Line, linesIn } from './lines.js'
import type { Part } from './parts.js'
import type { Include, Site } from './syntax.js'

const URL = /^[a-z][a-z\d+.-]*:\/\//i

export class IncludedFiles {
  /** The text of each file that was sought. One that is missing, or cannot be read, has none. */
  readonly texts: Record<string, string> = {}
  private readonly lines = new Map<string, Line[]>()

  /** @param known texts to take in place of what the files now hold. */
  constructor(
    private readonly page: Pick<GuidePage, 'file' | 'text' | 'root'>,
    private readonly known: GuidePage['included'],
  ) {}

  /** All of the file that a directive names. */
  read(include: Include, at: Position): Part {
    const path = this.locate(include, at)
    const file = this.identityOf(path)
    if (!this.lines.has(file)) this.lines.set(file, linesIn(file, this.textOf(file, at)))
    if (path !== this.page.file) this.texts[path] = this.texts[file] ?? this.page.text
    return { at, file, name: this.nameOf(path), lines: this.lines.get(file)!, line: 1 }
  }

  nameOf(path: string): string {
    return relative(this.page.root, path) || '.'
  }

  /** The one path by which a file is known, through whichever link it is reached. */
  identityOf(path: string): string {
    const { file, root } = this.page
    const real = realPath(path)
    if (real === undefined) return path
    return real === realPath(file) ? file : join(root, relative(realPath(root) ?? root, real))
  }

  private textOf(file: string, at: Position): string {
    if (file === this.page.file) return this.page.text
    // It is an input even if it cannot be read.
    this.texts[file] = ''
    this.texts[file] = this.known[file] ?? readText(file, at)
    return this.texts[file]
  }

  private locate({ path, folders, ifMissing }: Include, at: Position): string {
    if (URL.test(path))
      throw fault(
        'include',
        at,
        `${path} is a URL, and is never fetched. Save the file in the project, and include that.`,
      )
    const { root } = this.page
    const all = [...new Set(folders(this.siteOf(at)).map((folder) => resolve(folder, path)))]
    const inside = all.filter((each) => isInside(root, each) && isInside(root, this.identityOf(each)))
    for (const each of inside) {
      if (fs.existsSync(each) || this.known[each]) return each
      this.texts[each] = ''
    }
    if (!inside.length || all.some((each) => fs.existsSync(each)))
      throw fault(
        'include',
        at,
        `${path} leads outside the project, so it is not read. Move the file into the project.`,
      )
    const sought = inside.map((each) => this.nameOf(each)).join(' or ')
    const remedies = ['Correct the path, or make the file.', ifMissing].filter(Boolean).join(' ')
    throw fault('include', at, `the included file does not exist: there is no ${sought}. ${remedies}`)
  }

  private siteOf({ file }: Position): Site {
    const { root } = this.page
    const pageFolder = dirname(this.page.file)
    const nearest = (...markers: string[]): string =>
      upwardsFrom(pageFolder)
        .filter((folder) => isInside(root, folder))
        .find((folder) => markers.some((name) => fs.existsSync(join(folder, name)))) ?? root
    return { root, pageFolder, ownFolder: dirname(file), nearest }
  }
}
