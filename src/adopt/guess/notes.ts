// Guesses the marks of comments that state a command's output.
import { readStatement } from '../../bash/script-lines.js'
import { escapeRegExp } from '../../files/text.js'
import { isComment } from '../../page/session/prompts.js'
import { showsOutput } from '../../page/session/statements.js'
import type { Seen } from './survey.js'

const NOTE =
  /(?<=^|\s)(# ?(?:=>|--?>|[→⇒]|>(?= |$)|(?:(?:expected|example) )?(?:output|result|stdout)s?(?::|$)|(?:prints|outputs|returns|yields)\b:?))(.*)/i
/** A comment that is a number, or one line of JSON, needs no mark. */
const VALUE_ALONE = /^\s*#(?= (?:-?[\d.]*\d|\[[-\d"[{].*\]|\{".*\})$)/
const PROSE =
  /^(?:(?:[Aa]n?|[Tt]he|no|all|each|every|its?|only|same|some\w*|creates|writes) [a-z]{2}|(?:(?:no|every)thing|help|usage|version|lines|results|errors|output|JSON|YAML|CSV)$)/

/** A pattern for each mark with which comments state output. It leaves out those that only describe it. */
export function guessNotes(blocks: readonly Seen[]): RegExp[] {
  const uses = blocks.flatMap(notesIn)
  const marks = new Set(uses.filter(({ isOutput }) => isOutput).map(({ mark }) => mark))
  // A mark that starts with another goes first, or its rest would count as output.
  const marked = [...marks]
    .sort((a, b) => b.length - a.length)
    .map((mark) => {
      if (/(?:output|result|stdout)s?$/i.test(mark) && !/ outputs$/i.test(mark))
        return new RegExp(`${escapeRegExp(mark)}$`)
      const prose = uses.filter((use) => use.mark.startsWith(mark) && !use.isOutput)
      const starts = prose.map((use) => use.mark.slice(mark.length) + /^\s*\S*(?: \S+)?/.exec(use.rest)![0])
      const exceptions = [...new Set(starts)].map((start) => escapeRegExp(start) || '$').join('|')
      return new RegExp(escapeRegExp(mark) + (exceptions && `(?!${exceptions})`))
    })
  return hasValuesAlone(blocks) ? [...marked, VALUE_ALONE] : marked
}

/** Whether there are such comments, and each stands straight below a command, with no other comment after it. */
function hasValuesAlone(blocks: readonly Seen[]): boolean {
  const areBelow = blocks.flatMap(({ block: { lines }, statements }) =>
    statements.flatMap(({ line, command }) => {
      const below = lines.slice(line + command.split('\n').length)
      const other = below.find((each) => !VALUE_ALONE.test(each)) ?? ''
      return VALUE_ALONE.test(below.find((each) => each.trim()) ?? '')
        ? VALUE_ALONE.test(below[0]!) && !isComment(other)
        : []
    }),
  )
  return areBelow.length > 0 && areBelow.every(Boolean)
}

function notesIn({ block: { lines }, statements }: Seen): { mark: string; rest: string; isOutput: boolean }[] {
  return lines.flatMap((line, index) => {
    const [note, mark = '', rest = ''] = NOTE.exec(line) ?? []
    if (note === undefined || !statements.length) return []
    const statement = statements.findLast((each) => each.line <= index)
    const isAbove =
      line.trim() === note.trim() && !lines[index - 1]?.trim() && statements.some((each) => each.line === index + 1)
    // Such a comment is about the command below it.
    if (!statement || isAbove) return { mark, rest, isOutput: false }
    const last = statement.line + statement.command.split('\n').length - 1
    const isQuoted =
      index === last && readStatement(line.slice(0, -note.length), 0, () => undefined).lack && last === statement.line
    if (index < last || isQuoted || showsOutput(statement)) return []
    const text = rest.trim()
    if (!text) return { mark, rest, isOutput: /^\s*#/.test(lines[index + 1] ?? '') }
    // Quotation marks around the output would be compared too.
    if (/^[`']/.test(text) || (text.startsWith('"') && /\w$/.test(mark))) return { mark, rest, isOutput: false }
    const isEchoed = statement.command.replace(note, '').includes(text)
    // With no colon or arrow, a word such as "prints" may start any sentence.
    const isStated = /\W$/.test(mark) || /^(?:[^\s"'`]+|[-\d[{].*)$/.test(text)
    return { mark, rest, isOutput: isEchoed || (isStated && !PROSE.test(text)) }
  })
}
