// A site's marks tell it how to show a block: which lines to highlight, strike out or hide. They are not the file's text.
import type { Block } from '../markups/markup.js'
import { indentationOf } from './code/indentation.js'
import { scan } from './code/scan.js'
import { syntaxOf } from './code/syntax.js'
import { holdsDiff, isDiff } from './patch.js'

type MarkedBlock = Pick<Block, 'language' | 'words' | 'lines'>

export interface UnmarkedLine {
  readonly text: string
  /** Of its line in the block. */
  readonly index: number
}

const OPENER = String.raw`(?:\{ ?/\*|/\*+|<!--|\(\*|//+|#+|--|;+|%+|\*>|^REM|^['!])`
const CLOSER = String.raw`(?:\*/ ?\}|\*/|-->|\*\))?`
const WHOLE_COMMENTS = [
  // Docusaurus and Gatsby
  String.raw`(?:highlight|hide)-(?:next-line|line|start|end|range ?\{[\d, -]+\})`,
  // Annotations of Material for MkDocs, and callouts of AsciiDoc
  String.raw`(?:\(\d+\)!? ?)+|(?:<\d+> ?)+`,
  // The names by which mdBook and MkDocs include part of a file
  String.raw`ANCHOR(?:_END)?: ?[\w-]+|-+8<-+ \[(?:start|end): ?[\w-]+\]`,
]
const MARK_COMMENT = new RegExp(`${OPENER} *(?:${WHOLE_COMMENTS.join('|')}) *${CLOSER}$`, 'i')
const EMPTY_COMMENT = new RegExp(`${OPENER} *${CLOSER}$`)
const HAS_COMMENT = new RegExp(OPENER)
const SHIKI_MARK =
  / ?\[!code (?:(\+\+|--|highlight|hl|focus|error|warning|info)|word:(?:\\.|[^:\]\\]){1,100})(?::(\d+))?\]/g
const DELETION = /(?:^|\s)(?:del|rem)=(?:\{((?:"[^"]*"|'[^']*'|[^}"'])*)\}|"([^"]+)"|'([^']+)')/g
/** A mark is short, and ends its line. */
const LONGEST_MARK = 120

/** The lines as the reader's file has them. */
export function unmarkedLines(block: MarkedBlock, fileName: string): UnmarkedLine[] {
  if (holdsDiff(fileName)) return block.lines.map((text, index) => ({ text, index }))
  const hasSigns = isDiff(block)
  const signs = block.lines.map((text) => (hasSigns && /^[+-]/.test(text) ? text[0]! : ''))
  const lines = hasSigns
    ? block.lines.map((text, at) => text.slice(signs[at]!.length))
    : withHiddenLines(block, fileName)
  const syntax = syntaxOf(fileName)
  const fenced = syntax.family === 'markdown' ? scan(lines, syntax) : []
  const deleted = deletionsIn(hasSigns ? '' : block.words)
  let removedUpTo = 0
  return lines.flatMap((line, index) => {
    const { text, removes } = fenced[index]?.isInString ? { text: line, removes: 0 } : readMarks(line)
    const rest = deleted.texts.reduce((kept, gone) => kept.replaceAll(gone, ''), text)
    const isOnlyMark = !text.trim() && text !== line
    // A mark on a line of its own is about the lines below.
    if (removes && !hasSigns) removedUpTo = Math.max(removedUpTo, index + removes + (isOnlyMark ? 1 : 0))
    const isRemoved = index < removedUpTo || deleted.ranges.some(([from, to]) => index + 1 >= from && index + 1 <= to)
    return isRemoved || (!rest.trim() && rest !== line) ? [] : [{ text: signs[index] + rest, index }]
  })
}

/** The line without its marks, and how many lines they mark as removed. */
function readMarks(line: string): { text: string; removes: number } {
  const marks = [...line.matchAll(SHIKI_MARK)]
  const [first, last] = [marks[0], marks.at(-1)]
  const isInComment =
    first &&
    HAS_COMMENT.test(line.slice(0, first.index).trimStart()) &&
    !/['"`]/.test(line.slice(last!.index + last![0].length))
  if (!isInComment) return { text: without(MARK_COMMENT, line), removes: 0 }
  const removal = marks.find((mark) => mark[1] === '--')
  const text = without(MARK_COMMENT, without(EMPTY_COMMENT, line.replace(SHIKI_MARK, '')))
  return { text, removes: removal ? Number(removal[2] ?? 1) : 0 }
}

function without(comment: RegExp, line: string): string {
  const whole = line.trim()
  const end = whole.slice(-LONGEST_MARK)
  const match = comment.exec(end)
  if (!match) return line
  const code = whole.slice(0, whole.length - match[0].length)
  // With no space before them, these are more likely operators than comments.
  if (/\S$/.test(code) && !/^(?:\/[/*]|[{<])/.test(match[0])) return line
  if (code && /^(?:%|\/\/) *\(\d+\)$/.test(match[0]) && /[\w)]\s*$/.test(code)) return line
  return (indentationOf(line) + code).trimEnd()
}

/** What Expressive Code strikes out: `del={2-3}`, `del={"label":2}` and `del="text"`. */
function deletionsIn(words: string): { ranges: [number, number][]; texts: string[] } {
  const options = [...words.matchAll(DELETION)]
  const numbers = options.map(([, list = '']) => list.replace(/"[^"]*"|'[^']*'/g, '')).join(',')
  return {
    ranges: [...numbers.matchAll(/(\d+)(?: *(?:-|\.\.) *(\d+))?/g)].map(([, from, to]) => [
      Number(from),
      Number(to ?? from),
    ]),
    texts: options.flatMap(([, , double, single]) => double ?? single ?? []),
  }
}

/** mdBook hides the lines that start with a prefix, but they are part of the file. */
function withHiddenLines({ language, words, lines }: MarkedBlock, fileName: string): readonly string[] {
  const prefix = /\bhidelines=([^\s,]+)/.exec(words)?.[1]
  if (prefix !== undefined)
    return lines.map((text) => (text.trimStart().startsWith(prefix) ? text.replace(prefix, '') : text))
  const syntax = syntaxOf(fileName)
  if (syntax.family !== 'rust' || !/^(?:rust|rs|)$/i.test(language)) return lines
  let isHidden = false
  return scan(lines, syntax).map(({ text, isInString }) => {
    // A string that the page shows may have such lines of its own.
    if (isInString && !isHidden) return text
    const shown = text.replace(/^(\s*)#(?: |$|(?=#))/, '$1')
    isHidden = shown !== text
    return shown
  })
}
