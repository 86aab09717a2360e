// The prompts by which a line of a block is known for a command, or for input to a program.
import type { Turn } from '../../model/guide.js'

export interface Prompt {
  /** As the line has it, with the space after it. */
  readonly text: string
  /** A block that starts with one kind may go on with that kind, and with `$`, beyond doubt. */
  readonly kind: 'dollar' | 'decorated' | 'arrow' | 'percent' | 'own'
}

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
const BUILT_IN: [Prompt['kind'], RegExp][] = [
  ['dollar', /^\$[ \t\u00a0]/],
  ['decorated', new RegExp(`^${ENVIRONMENTS}(?:${PLACES.join('|')})(?: |$)`)],
  ['arrow', new RegExp(`^${ENVIRONMENTS}❯ `)],
  ['percent', /^% /],
]

/** Such as `>>> `, `> `, `sqlite> `, `db=# `, `irb(main):001> `, `(Pdb) ` and `In [1]: `. */
const OF_A_PROGRAM = /^(?:>>>|(?:[a-z\d][\w.:()[\]-]{0,60})?>|\w{1,60}=[#>]|\((?:[Pg]db|lldb)\)|In \[\d+\]:)(?: |$)/
/** Such as `... `, `   ...> ` and `    -> `. */
const GOING_ON = /^(?: *\.\.\.[>:]?| +->|\w{1,60}-[#>]|\|)(?: |$)/

export function promptOf(line: string, own: readonly string[]): Prompt | undefined {
  for (const [kind, pattern] of BUILT_IN) {
    const text = pattern.exec(line)?.[0]
    if (text !== undefined && !(kind === 'percent' && own.includes(text))) return { text, kind }
  }
  const text = own.find((prompt) => line.startsWith(prompt))
  return text === undefined ? undefined : { text, kind: 'own' }
}

/** Termynal, which animates sessions on many sites, writes comments with `//`. */
export function isCommentOrBlank(line: string): boolean {
  return /^\s*(#|\/\/(\s|$)|$)/.test(line)
}

/** What would be typed, if the lines under a command are a session with its program. */
export function dialogueIn(lines: readonly string[], own: readonly string[]): Turn[] {
  const turns: Turn[] = []
  let followsTurn = false
  for (const line of lines) {
    const opening = own.find((prompt) => line.startsWith(prompt)) ?? OF_A_PROGRAM.exec(line)?.[0]
    const prompt: string | undefined = opening ?? (followsTurn ? GOING_ON.exec(line)?.[0] : undefined)
    followsTurn = prompt !== undefined
    if (prompt !== undefined)
      turns.push({ prompt: prompt.trimEnd(), text: line.slice(prompt.length), continues: !opening })
  }
  return turns
}
