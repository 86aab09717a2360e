// Lines that stand among output, but look like something that an author wrote.
import { CLEARLY_SIMILAR, similarityOfTexts } from './similarity.js'

const COMMENT = /^\s*(?:#|\/\/(?!\S))/
const ENVIRONMENT = String.raw`(?:\([^()]{1,80}\) ?)?`
const PLACE = String.raw`(?:\[[^\]]{1,200}\]|[\w.-]{1,80}@[\w.-]{1,80}(?:[: ][^\s$#%]{0,200})?|~\S{0,200}|\w{0,4}sh-[\d.]{1,9})`

/** Any prompt that authors use. Taking output for a command here only makes `-u` more careful. */
const PROMPT = new RegExp(
  `^(?:${[
    String.raw`\s*${ENVIRONMENT}(?:\$ *|[❯➜λ] +)`,
    String.raw`\s*${ENVIRONMENT}${PLACE} ?[$#%>❯] +`,
    String.raw`${ENVIRONMENT}% +`,
    String.raw`\s*>{1,3} +`,
    String.raw`\s*${ENVIRONMENT}(?:PS(?: [^>]{1,200})?|[A-Z]:\\[^>]{0,200})> *`,
    String.raw`[a-z]{2,20}(?:>|=[#>]) +`,
  ].join('|')})(?=\\S)`,
)

/** What stands before the sign of a prompt that starts a statement when a page is read. */
const BEFORE_SIGN = new RegExp(String.raw`^(?:${ENVIRONMENT}(?:${PLACE} ?)?(?=[$❯](?: |$)))`)

export function isComment(line: string): boolean {
  return COMMENT.test(line)
}

export function lookOf(line: string): 'comment' | 'command' | undefined {
  if (isComment(line)) return 'comment'
  return PROMPT.test(line) ? 'command' : undefined
}

/** Whether a line of output is so like a comment or a command that this must have been output too. */
export function isLaterFormOf(printed: string, shown: string): boolean {
  const leadOf = (line: string): string => (COMMENT.exec(line) ?? PROMPT.exec(line))?.[0] ?? ''
  const [before, after] = [leadOf(shown), leadOf(printed)]
  if (before.trim() !== after.trim()) return false
  return similarityOfTexts(shown.slice(before.length), printed.slice(after.length)) >= CLEARLY_SIMILAR
}

/**
 * The place of the character for which a line would be read as a command, if there is one.
 * @param mayContinue whether `> ` would be taken for more of the statement above.
 */
export function promptSignIn(line: string, mayContinue: boolean): number | undefined {
  if (mayContinue && /^>( |$)/.test(line)) return 0
  return BEFORE_SIGN.exec(line)?.[0].length
}

/** How many of the last lines are comments, or blank lines among and before them. */
export function countLastComments(lines: readonly string[]): number {
  return lines.length - 1 - lines.findLastIndex((line) => line.trim() && !isComment(line))
}
