// FastAPI's docs: {* path ln[1:5] hl[2] title["main.py"] *}, and the {!path!} and {!> path!} of mdx_include.
import { cannotTake, inRanges, type Part, rangesIn } from '../parts.js'
import { type Directive, escapeAt, type Extent, type Include, type IncludeSyntax, matchesIn } from '../syntax.js'
import { titleWord } from './fences.js'
import { mkDocsFolders } from './snippets.js'

// Languages of templates have these brackets too, so a path must have a dot or a slash.
const VARIANTS = /\{\*(?<=^[ \t]*\{\*)\s*(?=[^\s*]*[./]\w)([^\s*]+)\s*((?:\w+\[[^\]]+\]\s*)*)\*\}(?=\s*$)/g
const INCLUDE =
  /(\\)?\{!([+-])?(>)?\s*(?=[^\s!]{0,500}[./]\w)([\w./@][\w./@:+~\P{ASCII}-]*)\s*(?:\[ln:([\d.,-]+)\]\s*)?(?:\|\s*[\w-]+\s*)?!\}/gu

export const fastApi: IncludeSyntax = {
  sign: /\{[*!]/,
  directivesIn: (lines) => [
    ...matchesIn(lines, VARIANTS).map(([[, path, options], extent]) => blockAt(extent, path!, options!)),
    ...matchesIn(lines, INCLUDE).map(([[, escape, nesting, indents, path, ranges], extent]): Directive => {
      if (escape) return escapeAt(extent)
      return {
        ...extent,
        kind: 'include',
        path: path!,
        folders: mkDocsFolders,
        select: (file) => (ranges ? slicesOf(file, ranges) : file),
        repeats: indents ? 'all' : undefined,
        isVerbatim: nesting === '-',
      }
    }),
  ],
}

/** The site's notes on omitted code, and the other variants that it folds away, are not the block's text. */
function blockAt(extent: Extent, path: string, options: string): Include {
  const option = (name: string): string | undefined => new RegExp(`\\b${name}\\[([^\\]]+)\\]`).exec(options)?.[1]
  const ranges = rangesIn(option('ln') ?? '0', ':').sort(([a], [b]) => a - b)
  // With `ln[0]` the site has only the whole file.
  const select = (file: Part): Part => (ranges.every(([, last]) => last === 0) ? file : inRanges(file, ranges))
  const info = `python${titleWord(option('title')?.replace(/^"(.*)"$/, '$1'))}`
  return { ...extent, kind: 'include', path, folders: mkDocsFolders, select, block: { info } }
}

function slicesOf(file: Part, ranges: string): Part {
  if (/\.|(?:^|,)-/.test(ranges))
    throw cannotTake(file, 'columns, and lines in reverse, are not read. Take whole lines, as in [ln:1-4].')
  return inRanges(file, rangesIn(ranges.replace(/,$/, ''), '-'))
}
