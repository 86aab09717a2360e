// A "comment of dots", such as `// ...` or `// --snip--`, stands for lines that the page does not show.
import { widthOf } from './code/indentation.js'
import { isBlank, type Line, scan } from './code/scan.js'
import { type Syntax, syntaxOf } from './code/syntax.js'
import { EditFailure } from './failure.js'

const COMMENT = /^(?:\{ ?\/\*|\/\*+|<!--|\(\*|\{#|\/\/+|#+|--|;+|%+)(.*?)(?:\*\/ ?\}|\*\/|-->|\*\)|#\})?$/
const DOTS = /^[([]?(?:\.{3,}|…+|⋮|\. \. \.)[)\]]?[,;]?$/
const SNIP = /^[-.<[( ]*snip(?:ped)?[-.>\]) ]*$/i
const LEFT_OUT =
  /^(?:the |your |all )?(?:existing|rest|other|previous|remaining|more|same|etc)\b|\b(?:omitted|unchanged|as before)\b/i
const WITHOUT_DOTS = /^(?:(?:the )?rest of (?:the |your )?(?:code|file)|code (?:above |below |here )?omitted)\W*$/i
const LONGEST = 100

/** Whether a block shows only part of a file. */
export function isFragment(lines: readonly string[], fileName: string): boolean {
  if (!lines.some((line) => /\. ?\. ?\.|[…⋮]|snip|rest of|omitted/i.test(line))) return false
  const syntax = syntaxOf(fileName)
  const scanned = scan(lines, syntax)
  return dotsIn(scanned, syntax).size > 0 || scanned.some((line) => isFolded(line, syntax))
}

/** The indexes of the lines that are only dots. */
export function dotsIn(lines: readonly Line[], syntax: Syntax): Set<number> {
  const alike = [...lines.keys()].filter((at) => !lines[at]!.isCarriedOn && looksLikeDots(lines[at]!.text, syntax))
  const hasMeaning = (at: number): boolean => {
    if (lines[at]!.code !== '...') return false
    if (syntax.family === 'python') return isEllipsisBody(lines, at)
    if (syntax.family === 'yaml') return endsDocument(lines, at, alike.length > 1)
    // In these, dots in round brackets are the rest of the arguments.
    return ['lua', 'c', 'hcl'].includes(syntax.family) && lines[at]!.bracket === '(' && lines[at + 1]?.code[0] === ')'
  }
  return new Set(alike.filter((at) => !hasMeaning(at)))
}

/** Goes by the line alone. */
export function looksLikeDots(text: string, { family }: Syntax): boolean {
  const line = text.trim()
  if (line.length > LONGEST) return false
  if (DOTS.test(line)) return true
  const comment = family === 'markdown' && !/^[<{]/.test(line) ? undefined : COMMENT.exec(line)?.[1]?.trim()
  if (comment === undefined) return false
  if (DOTS.test(comment) || SNIP.test(comment) || WITHOUT_DOTS.test(comment)) return true
  const [, before, words = '', after] = /^(\.{3}|…)?[ (]*(.*?)(\.{3}|…)?$/.exec(comment) ?? []
  // Dots at only one end may be those of a sentence.
  return before && after ? true : Boolean(before ?? after) && LEFT_OUT.test(words)
}

/** Whether dots stand for a body within the line, as in `main() { ... }`. */
export function isFolded({ text, masked }: Line, { family, brackets }: Syntax): boolean {
  if (!brackets || family === 'lua' || family === 'nix' || family === 'shell') return false
  const folds = text.matchAll(/\{ ?(?:\.{3}|…) ?\}|[{[(] ?\/\* ?(?:\.{3}|…) ?\*\/ ?[}\])]/g)
  return [...folds].some((fold) => masked[fold.index] === text[fold.index] && fold[0] !== text.trim())
}

/** The lines that a block adds to a file. Dots around and between its declarations stand for what is there already. */
export function linesToAdd(texts: readonly string[], file: { name: string; syntax: Syntax }): Line[] {
  const lines = scan(texts, file.syntax)
  const dots = dotsIn(lines, file.syntax)
  const shown = [...lines.keys()].filter((at) => !dots.has(at) && !isBlank(lines[at]!))
  const [first, last] = [shown[0], shown.at(-1)!]
  if (first === undefined)
    throw new EditFailure(`the block has no lines to add to ${file.name}. Show them, or skip it.`)
  const isInner = (at: number): boolean =>
    dots.has(at) && at > first && (lines[at]!.depth > 0 || widthOf(lines[at]!.text) > widthOf(lines[first]!.text))
  const line = lines.findIndex((candidate, at) => isInner(at) || isFolded(candidate, file.syntax))
  if (line >= 0)
    throw new EditFailure(
      `these dots leave out part of what is to be added to ${file.name}. Show all of it, or use the edit 'replace' if the file has the rest.`,
      { line },
    )
  const from = [...dots].some((at) => at < first) ? first : 0
  const to = [...dots].some((at) => at > last) ? last + 1 : lines.length
  return lines.filter((_, at) => at >= from && at < to && !dots.has(at))
}

function isEllipsisBody(lines: readonly Line[], at: number): boolean {
  const width = widthOf(lines[at]!.text)
  const isStatement = (line: Line): boolean => line.code !== '' && !line.isCarriedOn && !/^["']/.test(line.code)
  let [before, after] = [at - 1, at + 1]
  while (before >= 0 && !isStatement(lines[before]!)) before--
  while (after < lines.length && !lines[after]!.code) after++
  const isFirst = lines[before]?.code.endsWith(':') === true && width > 0
  return isFirst && (after === lines.length || widthOf(lines[after]!.text) < width)
}

function endsDocument(lines: readonly Line[], at: number, hasOtherDots: boolean): boolean {
  if (widthOf(lines[at]!.text) > 0) return false
  let after = at + 1
  while (after < lines.length && !lines[after]!.code) after++
  if (after < lines.length) return /^(?:---|%)/.test(lines[after]!.code)
  return !hasOtherDots || lines.some(({ code }) => code === '---')
}
