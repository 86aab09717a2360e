// VitePress: <<< @/path#region{1,2 lang} [title], and <!--@include: ./path#region{3,}-->.
import { basename, join } from 'node:path'
import { MARGIN } from '../lines.js'
import { dedented, inRanges, lacksLine, lacksName, type Part, sliced, without, withoutFrontMatter } from '../parts.js'
import { type Extent, type Include, type IncludeSyntax, matchesIn } from '../syntax.js'

const INCLUDE = /<!--\s*@include:\s*(\S.{0,1000}?)\s*-->/g
const INCLUDED = /^(.*?)(?:#([^\s{]+))?(?:\{(\d*),(\d*)\})?$/
const SNIPPET = /^<<<\s*([^\s<].*?)(?:#([\w.-]+))?\s*(?:\{([^{]*)\})?\s*(?:\[(.+)\])?$/
/** The lines to highlight, the language, and further words. */
const IN_BRACES = /^\s*(\d[\d\s,-]*(?=\s|$))?\s*(\S*)\s*(.*)$/
/** The comments by which editors fold a region, in any language. */
const REGION =
  /^\s*(?:\/\/\s*#?|<!--\s*#?|#\s*(?:#\s*|pragma\s+)?|(?:--|::|@?rem|\/\*|\(\*|"\/\/+)\s*#)(end ?)?region\b(.*)/i
const END_OF_COMMENT = /(?:-->|\*\/|\*\)|":\s*"",?).*/
const HEADING = /^ {0,3}(#{1,6})[ \t]+(.*)/
const LONGEST_SNIPPET_LINE = 1000

export const vitePress: IncludeSyntax = {
  sign: /<<<|@include:/,
  directivesIn: (lines) => [
    ...matchesIn(lines, INCLUDE).map(([[, target], extent]) => includeAt(extent, target!)),
    ...lines.flatMap(snippetIn),
  ],
}

/** `@` is the folder that holds `.vitepress`, unless the site sets `srcDir`. That is most often `src`. */
function fileAt(target: string): Pick<Include, 'path' | 'folders'> {
  if (!target.startsWith('@')) return { path: target, folders: ({ ownFolder }) => [ownFolder] }
  return {
    path: target.replace(/^@\/?/, ''),
    folders: (site) => [site.nearest('.vitepress'), join(site.nearest('.vitepress'), 'src'), site.root],
  }
}

function includeAt(extent: Extent, target: string): Include {
  const [, path = '', region, first, last] = INCLUDED.exec(target)!
  const select = (file: Part): Part => {
    // A range by itself counts the lines of the front matter too.
    const body = path.endsWith('.md') && (region || first === undefined) ? withoutFrontMatter(file) : file
    const part = region ? (regionOf(body, region) ?? sectionOf(body, region) ?? lacksRegion(body, region)) : body
    if (first === undefined) return part
    // To VitePress, the last line end of a file starts one more line.
    if (Number(last) > part.lines.length + (region ? 0 : 1)) throw lacksLine(part, Number(last))
    return inRanges(part, [[first ? Number(first) : 1, last ? Number(last) : undefined]])
  }
  return { ...extent, kind: 'include', ...fileAt(path.replace(/^\//, '')), select }
}

function snippetIn(line: string, index: number): Include[] {
  if (!line.includes('<<<') || line.length > LONGEST_SNIPPET_LINE) return []
  const start = MARGIN.exec(line)![0].length
  const [, path, region, braces = '', title] = SNIPPET.exec(line.slice(start).trimEnd()) ?? []
  // Prose may start with these signs too.
  if (!path || !/^[@./]|^\S+$|\.\w+$/.test(path)) return []
  const [, highlighted, language, words] = IN_BRACES.exec(braces)!
  const info = [
    language || /\.([a-z\d]+)$/i.exec(path)?.[1],
    highlighted && `{${highlighted.replace(/\s/g, '')}}`,
    words,
    `[${title ?? basename(path)}]`,
  ]
  const select = (file: Part): Part =>
    region ? dedented(without(regionOf(file, region) ?? lacksRegion(file, region), (text) => REGION.test(text))) : file
  const block = { info: info.filter(Boolean).join(' '), isTitleOfTab: title === undefined }
  // VitePress reads this after it has expanded `@include`, so the path starts from the page even in an included file.
  const { folders, ...file } = fileAt(path)
  const fromPage: Include['folders'] = (site) => [...folders({ ...site, ownFolder: site.pageFolder }), ...folders(site)]
  return [
    { first: index, last: index, start, end: line.length, kind: 'include', ...file, folders: fromPage, select, block },
  ]
}

function markIn(text: string): { isEnd: boolean; name: string } | undefined {
  const [mark, end, rest = ''] = REGION.exec(text) ?? []
  const name = rest.replace(END_OF_COMMENT, '').trim()
  return mark ? { isEnd: Boolean(end), name: name.replace(/^"(.*)"$/, '$1') } : undefined
}

/** All the regions of that name, one after the other. An end with no name closes the innermost. */
function regionOf(file: Part, name: string): Part | undefined {
  const open: { name: string; index: number }[] = []
  const regions: Part[] = []
  for (const [index, { text }] of file.lines.entries()) {
    const mark = markIn(text)
    if (mark && !mark.isEnd) open.push({ name: mark.name, index })
    const depth = mark?.isEnd ? open.findLastIndex((each) => !mark.name || each.name === mark.name) : -1
    if (depth < 0) continue
    const closed = open.splice(depth)[0]!
    if (closed.name === name && !open.some((each) => each.name === name))
      regions.push(sliced(file, closed.index + 1, index))
  }
  return regions[0] && { ...regions[0], lines: regions.flatMap(({ lines }) => lines) }
}

function lacksRegion(file: Part, name: string): never {
  const known = file.lines.flatMap(({ text }) => markIn(text)?.name ?? []).filter((each) => each && each !== name)
  throw lacksName(file, 'region', name, known, `Mark it with the comments "#region ${name}" and "#endregion ${name}".`)
}

/** What stands under the heading with that id, up to the next one that is as high. */
function sectionOf(file: Part, id: string): Part | undefined {
  const headings: { index: number; level: number; id: string }[] = []
  const uses = new Map<string, number>()
  let fence: string | undefined
  for (const [index, { text }] of file.lines.entries()) {
    const mark = /^\s*(`{3,}|~{3,})/.exec(text)?.[1]
    if (mark && (!fence || text.trim().startsWith(fence))) fence = fence ? undefined : mark
    const [, signs, title] = (fence ? undefined : HEADING.exec(text)) ?? []
    if (!signs) continue
    const slug = idOf(title!)
    const earlier = uses.get(slug) ?? 0
    uses.set(slug, earlier + 1)
    headings.push({ index, level: signs.length, id: earlier ? `${slug}-${earlier}` : slug })
  }
  const own = headings.find((heading) => heading.id === id)
  const next = own && headings.find(({ index, level }) => index > own.index && level <= own.level)
  return own && sliced(file, own.index + 1, next?.index)
}

function idOf(title: string): string {
  const words = title
    .replace(/\]\([^)]*\)/g, '')
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .match(/[\p{L}\p{N}]+/gu)
  return /\{\s*#([^\s}]+)\s*\}\s*$/.exec(title)?.[1] ?? (words ?? []).join('-').replace(/^\d/, '_$&').toLowerCase()
}
