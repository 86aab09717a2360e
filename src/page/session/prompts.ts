// What a line of a shell session is: a statement, a program's input, a comment, or else output. Reading a page and
// writing into it both ask here, so that what -u writes as output is read back as output.
import type { Prompt, Prompts, Turn } from '../../model/output.js'

const ENVIRONMENTS = String.raw`(?:\([\w.@ -]{1,60}\) ?){0,3}`
const USER = String.raw`[\w.-]{1,60}@[\w.-]{1,100}`
const PLACES = [
  String.raw`${USER}(?::[^\s$#]{0,200})? ?[$#]`,
  String.raw`\[${USER}[^\]]{0,200}\] ?[$#]`,
  String.raw`${USER} [^\s$%]{1,200} [$%]`,
  String.raw`~[\w./-]{0,200} ?\$`,
  String.raw`(?:ba)?sh-[\d.]{1,10}[$#]`,
  String.raw`\$`,
]

/** The prompts that start a statement. */
const BUILT_IN: [Prompt['kind'], RegExp][] = [
  ['dollar', /^\$[ \t\u00a0]/],
  ['decorated', new RegExp(`^${ENVIRONMENTS}(?:${PLACES.join('|')})(?: |$)`)],
  ['arrow', new RegExp(`^${ENVIRONMENTS}❯ `)],
  ['percent', /^% /],
]

/** Bash's own, before the further lines of a statement. */
export const SECOND_PROMPT = /^>( |$)/

/** Such as `>>> `, `> `, `sqlite> `, `db=# `, `irb(main):001> `, `(Pdb) ` and `In [1]: `. */
const OF_A_PROGRAM = /^(?:>>>|(?:[a-z\d][\w.:()[\]-]{0,60})?>|\w{1,60}=[#>]|\((?:[Pg]db|lldb)\)|In \[\d+\]:)(?: |$)/

/** Such as `... `, `   ...> ` and `    -> `. */
const GOING_ON = /^(?: *\.\.\.[>:]?| +->|\w{1,60}-[#>]|\|)(?: |$)/

/** Signs that some authors use as a prompt. They start a statement only if the project lists them in `prompts`. */
const UNLISTED_SIGN = String.raw`(?:>>?|\$>|➜|λ|»|›|▶)`

const ANY_NOTE = String.raw`(?:\([^()]{1,80}\) ?)?`
const ANY_PLACE = String.raw`(?:\[[^\]]{1,200}\]|${USER}(?:[: ][^\s$#%]{0,200})?|~\S{0,200}|\w{0,4}sh-[\d.]{1,9})`

/** What starts no statement, though its author may have meant it to: it is indented, or is another shell's. */
const ALMOST_A_PROMPT = new RegExp(
  `^(?:${[
    String.raw`\s*${ANY_NOTE}(?:\$ *|(?:❯|>>>|${UNLISTED_SIGN}) +)`,
    String.raw`\s*${ANY_NOTE}${ANY_PLACE} ?[$#%>❯] +`,
    String.raw`${ANY_NOTE}% +`,
    String.raw`\s*${ANY_NOTE}(?:PS(?: [^>]{1,200})?|[A-Z]:\\[^>]{0,200})> *`,
  ].join('|')})`,
)

/** Such as `name:~`, `[shell:~]`, `host:dir ann`, `/srv/app ` and `bash`. */
const UNLISTED_PLACE = String.raw`(?:\[[^\]]{1,80}\] ?|[\w.@-]{1,60}:[\w~/.-]{1,200}(?: \w{1,30})? ?|${USER} ?|[~/][\w/.-]{0,200} ?|[a-z][\w.-]{0,30})`
/** Arrows, triangles and the like, but not the ticks, bullets and lines of boxes with which programs start their output. */
const SYMBOL = String.raw`[\u2190-\u22ff\u25b6-\u25bb\u276d-\u2771\u2794-\u27bf\u27e9\u27eb⚡§]`
const BRANCH = String.raw`(?:(?:git:)?\([\w./-]{1,80}\) ?(?:✗ )?)?`

/** What may be a shell's prompt, before a word that may be a program. */
const UNLISTED = new RegExp(
  String.raw`^[ \t]*${ENVIRONMENTS}(?:${[
    String.raw`➜  [\w~./-]+ ${BRANCH}(?=[a-z./])`,
    String.raw`(?:${UNLISTED_SIGN}|${SYMBOL}|[$%]|(?:shell|bash|prompt)>)\ufe0f? `,
    String.raw`${UNLISTED_PLACE}${BRANCH}(?:\$|❯|(?<=[:@~/\]].*)[#%>]) `,
  ].join('|')})(?= *(?:[a-z_./~][^\s:]*(?:\s|$)|[A-Z_]+=))`,
)

/** Termynal, which animates sessions on many sites, writes comments with `//`. */
const COMMENT = /^\s*(?:#|\/\/(?!\S))/

/** What a terminal shows where its reader has pressed Ctrl-C. */
export const CONTROL_C = '^C'

const ONLY_BUILT_IN: Prompts = { own: [] }

/** The prompt with which a line could start a session. */
export function promptOf(line: string, own: readonly string[]): Prompt | undefined {
  for (const [kind, pattern] of BUILT_IN) {
    const text = pattern.exec(line)?.[0]
    if (text !== undefined && !(kind === 'percent' && own.includes(text))) return { text, kind }
  }
  const text = own.find((prompt) => line.startsWith(prompt))
  return text === undefined ? undefined : { text, kind: 'own' }
}

/** What looks like a prompt at the start of a line, though it is not built in. */
export function unlistedPromptOf(line: string): string | undefined {
  return promptOf(line, []) ? undefined : UNLISTED.exec(line)?.[0]
}

/** The prompt of a statement. It is doubtful if it is unlike the block's first, since the line may then be output. */
export interface Opening extends Prompt {
  readonly isDoubtful: boolean
}

/** How a line within a session opens a statement, if it does. */
export function openingOf(line: string, { own, first }: Prompts): Opening | undefined {
  const prompt = promptOf(line, own)
  if (!prompt) return undefined
  const isLikeFirst = prompt.kind === first?.kind && (first.kind !== 'own' || prompt.text === first.text)
  const isDoubtful = prompt.kind !== 'dollar' && !isLikeFirst
  return isDoubtful && prompt.kind === 'percent' ? undefined : { ...prompt, isDoubtful }
}

/** One of the project's own prompts may be a program's. Such a line is offered to the program that is running. */
export function mayBeInput(opening: Opening | undefined): boolean {
  return opening?.isDoubtful === true && opening.kind === 'own'
}

/** A program may have left the cursor in mid-line, or go on to print on the same one. */
export function showsControlC(line: string): boolean {
  return line.startsWith(CONTROL_C) || /[.:>%\]] ?\^C\s*$/.test(line)
}

export function isComment(line: string): boolean {
  return COMMENT.test(line)
}

export function isCommentOrBlank(line: string): boolean {
  return isComment(line) || !line.trim()
}

/** The first line that is no comment and is not blank, or nothing. */
export function firstLineOf({ lines }: { readonly lines: readonly string[] }): string {
  return lines.find((line) => !isCommentOrBlank(line)) ?? ''
}

/** How many of the last lines are comments, or blank lines among and before them. */
export function countLastComments(lines: readonly string[]): number {
  return lines.length - 1 - lines.findLastIndex((line) => !isCommentOrBlank(line))
}

function promptOfProgram(line: string, own: readonly string[]): string | undefined {
  // A prompt with nothing typed has lost its last space to the editor.
  const listed = own.find((prompt) => line.startsWith(prompt) || line === prompt.trimEnd())
  return listed ?? OF_A_PROGRAM.exec(line)?.[0]
}

/** What a line starts with that makes it look as if an author wrote it, and no program printed it. */
export function leadOf(line: string, { own }: Prompts = ONLY_BUILT_IN): string | undefined {
  const prompt = promptOf(line, own)?.text ?? promptOfProgram(line, own) ?? ALMOST_A_PROMPT.exec(line)?.[0]
  const isFollowed = prompt !== undefined && line.slice(prompt.length).trim() !== ''
  if (showsControlC(line)) return CONTROL_C
  return COMMENT.exec(line)?.[0] ?? (isFollowed ? prompt : undefined)
}

/** What would be typed, if the lines under a command are a session with its program. */
export function dialogueIn(lines: readonly string[], own: readonly string[]): Turn[] {
  const turns: Turn[] = []
  let followsTurn = false
  for (const line of lines) {
    const opening = promptOfProgram(line, own)
    const prompt: string | undefined = opening ?? (followsTurn ? GOING_ON.exec(line)?.[0] : undefined)
    followsTurn = prompt !== undefined
    if (prompt !== undefined)
      turns.push({ prompt: prompt.trimEnd(), text: line.slice(prompt.length), continues: !opening })
  }
  return turns
}
