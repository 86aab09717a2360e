// mdBook: {{#include path:2:5}}, {{#include path:anchor}}, {{#rustdoc_include …}} and {{#playground path editable}}.
import { inRanges, lacksName, type Part, sliced, without } from '../parts.js'
import { type Directive, escapeAt, type IncludeSyntax, matchesIn } from '../syntax.js'

const LINK = /\\\{\{#.{0,1000}\}\}|\{\{\s*#(include|rustdoc_include|playground|playpen)\s+([^\s}][^}]{0,1000})\}\}/g
const ANCHOR = /ANCHOR:\s*([\p{L}\p{N}_-]+)/u
const ANCHOR_END = /ANCHOR_END:\s*([\p{L}\p{N}_-]+)/u

export const mdBook: IncludeSyntax = {
  sign: /\{\{\s*#/,
  directivesIn: (lines) =>
    matchesIn(lines, LINK).map(([[, name, argument = ''], extent]): Directive => {
      if (!name) return escapeAt(extent)
      const [target = '', ...attributes] = argument.trim().split(/\s+/)
      const [, path = '', part = ''] = /^((?:\w+:\/\/)?[^:]*):?(.*)/.exec(target)!
      return {
        ...extent,
        kind: 'include',
        path,
        folders: ({ ownFolder }) => [ownFolder],
        select: (file) => (name === 'rustdoc_include' ? withFoldedLines(file, part) : partOf(file, part)),
        isWholeFile: name === 'rustdoc_include',
        repeats: 'all',
        block: name.startsWith('play') ? { info: ['rust', ...attributes].join(' ') } : undefined,
      }
    }),
}

/** The block has the whole file. The part, which must be there, is only what is not folded away. */
function withFoldedLines(file: Part, part: string): Part {
  partOf(file, part)
  return /^\d*(?::|$)/.test(part) ? file : withoutAnchors(file)
}

function withoutAnchors(part: Part): Part {
  return without(part, (text) => ANCHOR.test(text) || ANCHOR_END.test(text))
}

function partOf(file: Part, part: string): Part {
  const [first = '', last] = part.split(':')
  if (!/^\d*$/.test(first)) return anchored(file, first)
  const end = last !== undefined && /^\d+$/.test(last) ? Number(last) : undefined
  if (!first && end === undefined) return file
  const start = Math.max(1, Number(first))
  return inRanges(file, [[start, last === undefined ? start : end]])
}

/** An anchor with no end runs to the end of the file. */
function anchored(file: Part, name: string): Part {
  const starts = file.lines.map(({ text }) => ANCHOR.exec(text)?.[1])
  const start = starts.indexOf(name)
  const known = starts.filter((each) => each !== undefined)
  if (start < 0)
    throw lacksName(file, 'anchor', name, known, `Mark it with "ANCHOR: ${name}" and "ANCHOR_END: ${name}".`)
  const end = file.lines.findIndex(({ text }, index) => index > start && ANCHOR_END.exec(text)?.[1] === name)
  return withoutAnchors(sliced(file, start + 1, end < 0 ? undefined : end))
}
