// The snippets of MkDocs: --8<-- "path:2:5" or "path:section", or a path on each line between two lines of --8<--.
import { join } from 'node:path'
import { inRanges, lacksName, type Part, type Range, sliced } from '../parts.js'
import { type Directive, escapeAt, type Extent, type IncludeSyntax, type Site } from '../syntax.js'

const SINGLE = /^(;*)-+8<-+[ \t]+(?:"(.+)"|'(.+)')$/
const SCISSORS = /^(;*)-+8<-+$/
const SECTION = /(?<![;-])(;*)-+8<-+[ \t]+\[[ \t]*(start|end)[ \t]*:[ \t]*([a-z][\w-]*)[ \t]*\]/i
const TARGET = /^(.*?)(?::([-\d:,]*)|:([a-z][\w-]*))?$/i
/** Scissors also mark where to cut a text. They list snippets only if each line between them could be a path. */
const LISTED = /^(?:|;.*|[^\s`~]+|[\w./][^`]*\.\w+(?::[\w:,-]*)?)$/

export const snippets: IncludeSyntax = {
  sign: /-8<-/,
  directivesIn(lines) {
    const directives: Directive[] = []
    const texts = lines.map((line) => line.trim())
    const extentOf = (index: number): Extent => {
      const end = lines[index]!.length
      return { first: index, last: index, start: end - lines[index]!.trimStart().length, end }
    }
    const drop = (index: number): Directive => ({ ...extentOf(index), kind: 'escape', isWholeLine: true })
    const snippet = (index: number, target: string): Directive =>
      target.startsWith(';') ? drop(index) : snippetAt(extentOf(index), target)

    for (let index = 0; index < lines.length; index++) {
      const text = texts[index]!
      if (!text.includes('-8<-')) continue
      const [form, escape, double, single] = SINGLE.exec(text) ?? SCISSORS.exec(text) ?? []
      const target = double ?? single
      const section = SECTION.exec(lines[index]!)
      if (escape) directives.push(escapeAt(extentOf(index)))
      else if (target) directives.push(snippet(index, target.trim()))
      else if (section)
        directives.push(section[1] ? escapeAt({ ...extentOf(index), start: section.index }) : drop(index))
      else if (form) {
        const end = endOfList(texts, index)
        if (end === undefined) continue
        directives.push(drop(index), drop(end))
        for (index++; index < end; index++) if (texts[index]) directives.push(snippet(index, texts[index]!))
      }
    }
    return directives
  },
}

/** MkDocs runs in the folder of its config, or in the root. The others are what `base_path` is most often set to. */
export function mkDocsFolders(site: Site): string[] {
  const folder = site.nearest('mkdocs.yml', 'mkdocs.yaml')
  return [folder, site.root, join(folder, 'docs'), site.pageFolder]
}

function endOfList(texts: readonly string[], start: number): number | undefined {
  for (let index = start + 1; index < texts.length && LISTED.test(texts[index]!); index++)
    if (SCISSORS.exec(texts[index]!)?.[1] === '') return index
  return undefined
}

function snippetAt(extent: Extent, target: string): Directive {
  const [, path = '', ranges, section] = TARGET.exec(target)!
  const select = (file: Part): Part => (section ? sectionOf(file, section) : ranges ? numbered(file, ranges) : file)
  return { ...extent, kind: 'include', path: path.trim(), folders: mkDocsFolders, select, repeats: 'all' }
}

/** One number is where to start. A negative one counts from the end. */
function numbered(file: Part, text: string): Part {
  const lineAt = (number: string): number => (Number(number) < 0 ? file.lines.length + 1 : 0) + Number(number)
  const ranges = text.split(',').map((each): Range => {
    const [first = '', last] = each.split(':')
    return [Math.max(1, lineAt(first)), last ? lineAt(last) : undefined]
  })
  const part = inRanges(file, ranges)
  return text.includes('-') ? { ...part, counted: { at: file.at, file: file.file, from: 1, to: Infinity } } : part
}

/** The marks of other sections within it go later, as they do from a whole file. */
function sectionOf(file: Part, name: string): Part {
  const marks = file.lines.map(({ text }) => {
    const [, escape, side, section] = SECTION.exec(text) ?? []
    return side && !escape ? { isStart: side.toLowerCase() === 'start', name: section! } : undefined
  })
  const start = marks.findIndex((mark) => mark?.isStart && mark.name === name)
  const known = marks.flatMap((mark) => (mark?.isStart ? mark.name : []))
  if (start < 0)
    throw lacksName(file, 'section', name, known, `Mark it with "--8<-- [start:${name}]" and "--8<-- [end:${name}]".`)
  const end = marks.findIndex((mark, index) => index > start && mark?.name === name && !mark.isStart)
  return sliced(file, start + 1, end < 0 ? undefined : end)
}
