// Gives a page its own copies of the pictures that its prose names.
import { basename, dirname, join, posix } from 'node:path'
import { namesIn } from '../../files/folder.js'
import type { Guide, Part } from '../../model/guide.js'
import type { PageFormat } from '../../model/options/page-names.js'
import { codeSpansIn } from '../code-spans.js'
import { escapeAddress } from '../page.js'
import { dataAddressOf, findPicture, isPicture, type Picture } from './find.js'

const DESTINATION = String.raw`(<[^<>\n]+>|(?:[^\s()]|\([^\s()]*\))+)`
/** In each, the first group is the address. */
const MENTIONS = {
  inline: new RegExp(String.raw`\]\(\s*${DESTINATION}`, 'dg'),
  definition: new RegExp(String.raw`^[ \t>]*\[[^\]\n]+\]:\s*${DESTINATION}`, 'dgm'),
  tag: /<(?:img|source)\s(?:[^<>]*?\s)?src(?:set)?=("[^"\n]+"|'[^'\n]+'|[^\s"'<>{]+)/dgi,
  module: /(?:^import\s.*\sfrom\s+|\brequire\()("[^"\n]+"|'[^'\n]+')/dgm,
}

interface Edit {
  readonly from: number
  readonly to: number
  readonly text: string
}

/** Each page has a folder of its own, so that no two want the same name for a copy. */
export function folderOfCopies(page: string): string {
  return page.replace(/\.\w+$/, '.assets')
}

/** The pictures that lie in a page's folder of copies now, whoever put them there. */
export function copiesBeside(page: string): string[] {
  const folder = folderOfCopies(page)
  return namesIn(folder)
    .filter(isPicture)
    .map((name) => join(folder, name))
}

/** Whether the text of a page points at a picture in its folder of copies, in the way that rendering does. */
export function showsCopy(text: string, copy: string): boolean {
  const path = `${basename(dirname(copy))}/${basename(copy)}`
  return text.includes(`./${path}`) || text.includes(`./${escapeAddress(path)}`)
}

export class Copies {
  /** By their names in the folder of copies. */
  readonly pictures = new Map<string, Picture>()

  /** @param page the name of the page. */
  constructor(
    private readonly page: string,
    private readonly format: PageFormat,
    private readonly root: string,
  ) {}

  /** The guide with its prose pointing at the copies. */
  async takeFrom(guide: Guide): Promise<Guide> {
    const text = guide.prose.parts.map(textOf).join('')
    const found = Object.entries(MENTIONS).flatMap(([kind, pattern]) =>
      [...text.matchAll(pattern)].map((match) => ({ kind, written: match[1]!, range: match.indices![1]! })),
    )
    if (!found.length) return guide
    const code = await codeSpansIn(text, this.format)
    const edits = found
      .filter(({ range: [start] }) => !code.some(({ from, to }) => from <= start && start < to))
      .sort((a, b) => a.range[0] - b.range[0])
      .flatMap(({ kind, written, range: [from, to] }) => {
        const text = this.rewritten(written, kind, guide.dir)
        return text === undefined ? [] : { from, to, text }
      })
    return { ...guide, prose: { ...guide.prose, parts: edited(guide.prose.parts, edits) } }
  }

  private rewritten(written: string, kind: string, dir: string): string | undefined {
    const [, address = '', suffix = ''] = /^([^?#]*)(.*)/.exec(written.replace(/^["'<](.*)["'>]$/, '$1'))!
    // The site itself finds an address that starts at its top, or has a scheme.
    const picture = /^(\/|\w+:)/.test(address) ? undefined : findPicture(address, dir, this.root)
    if (!picture) return undefined
    const isBundled = kind === 'tag' && this.format === 'docusaurus'
    // Docusaurus leaves the address in a definition or a tag as it is, and makes a component of a required SVG file.
    if (kind === 'definition' && this.format === 'docusaurus') return dataAddressOf(picture)
    if (isBundled && /\.svg$/i.test(picture.file)) return `"${dataAddressOf(picture)}"`
    const path = `${posix.basename(folderOfCopies(this.page))}/${this.nameFor(picture)}`
    if (isBundled) return `{require(${JSON.stringify(`./${path}`)}).default}`
    if (kind === 'module') return JSON.stringify(`./${path}${suffix}`)
    const link = `${this.wayUp(kind)}${escapeAddress(path)}${suffix}`
    return kind === 'tag' ? `"${link}"` : link
  }

  /** These sites serve `a.md` as `a/`, and do not allow for that in these addresses. */
  private wayUp(kind: string): string {
    const isLeftAlone = this.format === 'hugo' || (this.format === 'mkdocs' && kind === 'tag')
    return isLeftAlone && !/(^|\/)(_?index(\.\w+)?|README)\.\w+$/.test(this.page) ? '../' : './'
  }

  private nameFor(picture: Picture): string {
    // Sites pass over a file whose name starts with a dot or an underscore.
    const plain = basename(picture.file).replace(/^[._]|[^\p{L}\p{N}._-]/gu, '-')
    for (let count = 1; ; count++) {
      const name = count === 1 ? plain : `${count}-${plain}`
      if (!this.pictures.has(name)) this.pictures.set(name, picture)
      if (this.pictures.get(name)!.file === picture.file) return name
    }
  }
}

function textOf(part: Part): string {
  return 'text' in part ? part.text : '…'
}

/** An address may run over several parts, as when a directive fills in some of it. The first then gets all of it. */
function edited(parts: readonly Part[], edits: readonly Edit[]): Part[] {
  let end = 0
  return parts.map((part) => {
    const start = end
    end += textOf(part).length
    if (!('text' in part)) return part
    let { text } = part
    for (const edit of edits.filter(({ from, to }) => from < end && to > start).reverse()) {
      const before = edit.from < start ? '' : text.slice(0, edit.from - start) + edit.text
      text = before + text.slice(edit.to - start)
    }
    return { ...part, text }
  })
}
