// A page may differ from the output and still be right. It may hold a note or a site's escape, the spaces that a
// terminal shows for a tab, or what bash tells a reader of a job. Comparing and -u both see past these here.
import { startsAJob } from '../../model/steps.js'
import { type Line, type LinePattern, marksOf, type Mask, matches, type Shown, toLines, toPatterns } from './lines.js'
import { isComment } from './prompts.js'

/** Where a note may start: at `# ` or `// `, at an arrow, or at a site's mark in a comment of another kind. */
const NOTE =
  /\s+(?=(?:#|\/\/)\s|#?\s*<[-=]{2}|[←⬅👈]|(?:#|\/\/|\/\*|<!--|--)\s*(?:\(\d+\)|<\d+>|\[!code |highlight-))/gu
/** Hugo shows this as the shortcode within. It would run a bare one, even in a fence. */
const ESCAPED_SHORTCODE = /\{\{([<%])\/\*(.*?)\*\/([>%])\}\}/g
const SHORTCODE = /\{\{([<%])(?!\/\*)(.*?)([>%])\}\}/g
const TAB_STOP = 8

// A job has a number, or dots for one. `[INFO] Done` is a program's line, and is checked.
const JOB_STARTED = /^\[(?:\d+|\.{3}|…)\] \S+\s*$/
const JOB_ENDED =
  /^\[(?:\d+|\.{3}|…)\](?: *[-+]| )\s+(?:[\d.…]+\s+)?(?:Done|Exit|Terminated|Killed|Interrupt|Hangup)\b/i
const LISTS_JOBS = /\bjobs\b/

/** The lines of a page and of the output, in the forms in which they are most alike. */
export interface Reading {
  /** One for each line of the page. */
  readonly shown: readonly string[]
  readonly printed: readonly string[]
  /** The note that was taken off each line of the page, if any, with the space before it. */
  readonly notes: readonly (string | undefined)[]
}

export function readingOf(shown: Shown, output: readonly string[], command: string, mask?: Mask): Reading {
  const patternOf = (text: string): LinePattern => toPatterns([text], marksOf(shown), mask)[0]!
  const lineOf = (text: string): Line => toLines([text], mask)[0]!
  let lines: Line[] | undefined
  const isPrinted = (text: string): boolean => {
    lines ??= [...new Set([...output, ...output.map(withoutTabs)])].map(lineOf)
    const pattern = patternOf(text)
    return lines.some((line) => matches(pattern, line))
  }

  const hasTabs = output.some((line) => line.includes('\t'))
  const forms = shown.lines.map((text) => {
    const [first, ...others] = formsOf(text)
    if (!others.length) return first!
    const found = [first!, ...others].find((form) => isPrinted(form.text))
    return found ?? others.findLast((form) => !hasTabs || form.text.includes('\t') === text.includes('\t')) ?? first!
  })
  const texts = forms.map(({ text }) => text)
  const patterns = hasTabs ? texts.map(patternOf).filter(({ isGap }) => !isGap) : []
  const isShown = (line: Line): boolean => patterns.some((pattern) => matches(pattern, line))
  const printed = output.map((text) =>
    text.includes('\t') && !isShown(lineOf(text)) && isShown(lineOf(withoutTabs(text))) ? withoutTabs(text) : text,
  )

  // The shell that runs a guide has no prompt, and so does not announce its jobs.
  const notices = [...texts.keys()].filter((index) => isJobNotice(texts[index]!, command) && !isPrinted(texts[index]!))
  for (const index of notices) {
    const isLast = texts.slice(index).every((_, after) => notices.includes(index + after))
    printed.splice(isLast ? printed.length : index, 0, texts[index]!)
  }
  return { shown: texts, printed, notes: forms.map(({ note }) => note) }
}

export function isJobNotice(line: string, command: string): boolean {
  if (JOB_STARTED.test(line)) return startsAJob(command)
  return JOB_ENDED.test(line) && !LISTS_JOBS.test(command)
}

/** A line of output as the page is to have it, with the note of the line that it replaces and with the page's escapes. */
export function asWritten(printed: string, shown: Shown, note = ''): string {
  const isHugos = shown.lines.some((line) => line.search(ESCAPED_SHORTCODE) >= 0)
  const text = isHugos ? printed.replace(SHORTCODE, '{{$1/*$2*/$3}}') : printed
  // If the output has a comment of its own there, the old one was output too.
  const isOutput = !note || notesIn(text).some((own) => own.trim()[0] === note.trim()[0])
  return isOutput ? text : text.trimEnd() + note
}

/** What a line may stand for, from the line itself to the least of it. */
function formsOf(line: string): { text: string; note?: string }[] {
  const bare = line.replace(ESCAPED_SHORTCODE, '{{$1$2$3}}')
  const withoutNotes = notesIn(bare).map((note) => ({ text: bare.slice(0, -note.length), note }))
  const forms = [{ text: line }, ...(bare === line ? [] : [{ text: bare }]), ...withoutNotes]
  return forms.flatMap((form) => (form.text.includes('\t') ? [form, { ...form, text: withoutTabs(form.text) }] : form))
}

/** Each end of a line that may be a note, the shortest first. A line that starts so is a comment, and has none. */
function notesIn(line: string): string[] {
  const starts = [...line.matchAll(NOTE)].map(({ index }) => index)
  return isComment(line) ? [] : starts.flatMap((start) => (start ? line.slice(start) : [])).reverse()
}

function withoutTabs(line: string): string {
  return line.split('\t').reduce((left, right) => left + ' '.repeat(TAB_STOP - (widthOf(left) % TAB_STOP)) + right)
}

function widthOf(text: string): number {
  const wide = text.match(/[\p{Ideographic}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/gu)
  return [...text.replace(/\p{Mark}/gu, '')].length + (wide?.length ?? 0)
}
