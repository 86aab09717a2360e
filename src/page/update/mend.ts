import type { OutputRules } from '../../model/output.js'
import { mask, type RuleContext } from '../../transcript/rules.js'
import { fitsExpected } from '../session/fit.js'
import { marksOf, type Mask, type Shown, toLines, toPatterns, visibleLines } from '../session/lines.js'
import { countLastComments, isComment } from '../session/prompts.js'
import { asWritten, type Reading, readingOf } from '../session/readings.js'
import { alignUnordered } from './align-unordered.js'
import { alignInOrder } from './align.js'
import { countPrinted, endsOpen } from './comments.js'
import { doubtAbout } from './doubts.js'
import type { Row } from './rows.js'
import { isLikeAny } from './similarity.js'
import { type NewLine, type Refusal, write } from './write.js'

/** A line that is new on the page, with its place among all that the page will show. */
export interface RecordedLine extends NewLine {
  readonly index: number
  /** Whether it will be read back as a comment, which need not be printed. */
  readonly isLastComment: boolean
}

export type Mending = {
  /** Whether lines of the page were not printed, with no line in their place. */
  readonly lacksLines?: boolean
} & (
  | {
      readonly kind: 'mended'
      readonly lines: readonly string[]
      readonly recorded: readonly RecordedLine[]
      /** Set if something would go that may be the author's. */
      readonly doubt?: Refusal
    }
  /** `draft` serves to show the difference, and must not be written. */
  | { readonly kind: 'refused'; readonly refusal: Refusal; readonly draft: readonly string[] }
)

/** The lines for a page to show so that `output` fits, unless that would cost a command, comment, check or wildcard. */
export function mendExpected(shown: Shown, output: string, rules: OutputRules, context: RuleContext): Mending {
  if (fitsExpected(shown, output, rules, context)) return { kind: 'mended', lines: shown.lines, recorded: [] }
  // Lines are aligned one by one. Where a comparator works on several at once, they are aligned again without it.
  const masks = rules.comparators.length ? [(line: string) => mask(line, rules, context), undefined] : [undefined]
  for (const maskLine of masks) {
    const reading = readingOf(shown, visibleLines(output), context.command, maskLine)
    const mending = attempt(shown, reading, rules.unstableLineOrder, maskLine)
    if (mending.kind === 'refused') return mending
    const { lines } = mending
    if (fitsExpected(withLines(shown, lines), output, rules, context)) return mending
  }
  return { kind: 'refused', refusal: { reason: 'does-not-fit', text: '' }, draft: visibleLines(output) }
}

/** What the page will show, and how it will be read, once it has these lines. */
export function withLines(shown: Shown, lines: readonly string[]): Shown {
  return { ...shown, lines, comments: shown.hasOwnBlock ? 0 : countLastComments(lines) }
}

function attempt(shown: Shown, reading: Reading, isUnordered: boolean, maskLine?: Mask): Mending {
  const marks = marksOf(shown)
  const [patterns, printed] = [toPatterns(reading.shown, marks, maskLine), toLines(reading.printed, maskLine)]
  const align = isUnordered ? alignUnordered : alignInOrder

  let end = patterns.length - (shown.comments ?? 0)
  while (end && !patterns[end - 1]!.trimmed) end--
  let rows = align(patterns.slice(0, end), printed)
  const isOpen = endsOpen(reading.shown.slice(0, end), marks, isUnordered)
  const printedComments = isOpen ? 0 : countPrinted(patterns.slice(end), rows, printed)
  if (printedComments) {
    end += printedComments
    rows = align(patterns.slice(0, end), printed)
  }

  const { written, refusals } = write(rows, shown)
  const texts = written.map(({ text, from, replaces = -1 }) =>
    from === undefined ? shown.lines[replaces]! : asWritten(text, shown, reading.notes[replaces]),
  )
  const firstComment = texts.length - withLines(shown, texts).comments!
  const unchecked = texts.slice(firstComment).find(isComment)
  if (unchecked && endsOpen(texts.slice(0, firstComment), marks, isUnordered))
    refusals.push({ reason: 'writes-comment', text: unchecked })

  const lines = [...texts, ...shown.lines.slice(end)]
  // A command or a comment among the output explains any other trouble.
  const refusal = refusals.find(({ reason }) => ['removes-command', 'removes-comment'].includes(reason)) ?? refusals[0]
  const lacksLines = lacksAny(rows)
  if (refusal) return { kind: 'refused', refusal, draft: lines, lacksLines }
  const recorded = written.flatMap((line, index) =>
    line.from === undefined ? [] : { ...line, index, isLastComment: index >= firstComment && isComment(line.text) },
  )
  return { kind: 'mended', lines, recorded, lacksLines, doubt: doubtAbout(rows, written, shown, reading) }
}

/** A line that has only moved, and perhaps changed, is not missing. */
function lacksAny(rows: readonly Row[]): boolean {
  const added = rows.flatMap((row) => (row.kind === 'added' ? row.line : []))
  const gone = rows.flatMap((row) => (row.kind === 'gone' || row.kind === 'lost' ? row.pattern : []))
  return gone.length > added.length || gone.some((pattern) => !isLikeAny(pattern, added))
}
