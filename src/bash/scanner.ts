// Says where a statement ends, as bash does when it decides whether to show its second prompt. It reads each line once,
// and does not judge syntax: text that bash would refuse may count as whole.

/** Something that is open, by the text that closes it. `pattern` and `in` are the parts of a `case`. */
type Closer = "'" | "$'" | '"' | '`' | ')' | '$)' | 'list)' | '))' | 'command))' | '$}' | ']]' | '}' | Keyword
type Keyword = 'fi' | 'do' | 'done' | 'in' | 'pattern' | 'esac'

interface Heredoc {
  readonly word: string
  readonly stripsTabs: boolean
}

const QUOTED: Partial<Record<Closer, RegExp>> = {
  "'": /[^']*/y,
  "$'": /(?:[^'\\]|\\.?)*/y,
  '`': /(?:[^`\\]|\\.?)*/y,
}
const OPENERS: Record<string, Closer> = {
  "'": "'",
  "$'": "$'",
  '"': '"',
  '`': '`',
  '$((': '))',
  '$(': '$)',
  '${': '$}',
}
const KEYWORDS = new Map<string, Closer>([
  ['if', 'fi'],
  ['while', 'done'],
  ['until', 'done'],
  ['for', 'do'],
  ['select', 'do'],
  ['case', 'in'],
  ['{', '}'],
  ['[[', ']]'],
])
const BEFORE_A_COMMAND = ['if', 'while', 'until', '{', 'then', 'do', 'else', 'elif', '!', 'time', 'coproc']
/** What may stand between a keyword and the next, as in `for name do` and `coproc NAME {`. */
const LEADS_ON = new Map([
  ['for', /[ \t]+\w+(?=[ \t]+do\b)/y],
  ['coproc', /[ \t]+\w+(?=[ \t]+\{)/y],
  ['time', /[ \t]+-p\b/y],
])
const SHOWN: Partial<Record<Closer, string>> = { "$'": "'", do: 'done', in: 'esac', pattern: 'esac' }

const EXPANSION = /\$\(\(|\$[({]|`/y
const QUOTE = /\$?'|"/y
const HEREDOC = /<<(-?)[ \t]*((?:'[^']*'|"[^"]*"|\\.|[^\s;&|<>()'"\\])+)/y
const OPERATOR = /;;&?|;&|&&|\|[|&]?|<<<|[<>]\(|[<>][&|]?|&>|[;&]/y
const PLAIN = /[^\s;&|<>()'"`\\$]+|[^]/y

/** Takes the lines of one statement, until it is whole. */
export class StatementScanner {
  /** The text so far, less its comments and here-documents, and with `_` for what is quoted. */
  unquoted = ''
  /** Whether a backslash that was meant to end its line escapes a space instead. */
  hasFalseContinuation = false
  /** Whether the next line is text to the shell, whatever it looks like. */
  isInHeredoc = false
  private readonly open: Closer[] = []
  /** Those whose bodies are still to come, the next first. */
  private readonly heredocs: Heredoc[] = []
  /** What the last line ended with, if that asks for another. */
  private dangling?: string
  /** Whether a word here would be the name of a command, or is the rest of another word. */
  private place: 'command' | 'argument' | 'within word' = 'command'
  private line = ''
  private at = 0

  get isWhole(): boolean {
    return this.lack === undefined
  }

  /** Why the statement is not whole. */
  get lack(): string | undefined {
    const [heredoc] = this.heredocs
    if (heredoc) return `its here-document needs a line with only ${heredoc.word}, and no space around it`
    const closer = this.open.at(-1)
    if (closer) return `it needs a closing ${SHOWN[closer] ?? closer.replace(/^(\$|list|command)/, '')}`
    return this.dangling && `it ends with ${this.dangling}`
  }

  add(line: string): void {
    this.line = line
    this.at = 0
    if (this.isInHeredoc && !this.takeBodyLine()) return
    if (this.dangling === '\\') this.dangling = undefined
    while (this.at < line.length) this.takeToken()
    const top = this.open.at(-1)
    if (this.dangling === '\\' || (top && [...Object.keys(QUOTED), '"', '$}'].includes(top))) return
    this.unquoted += '\n'
    this.place = 'command'
    this.isInHeredoc = this.heredocs.length > 0
  }

  /** @returns whether the rest of the line is shell syntax again. */
  private takeBodyLine(): boolean {
    const { word, stripsTabs } = this.heredocs[0]!
    const text = stripsTabs ? this.line.replace(/^\t+/, '') : this.line
    const closesBracket = this.open.at(-1) === '$)' && text.startsWith(`${word})`)
    if (text !== word && !closesBracket) return false
    this.heredocs.shift()
    this.isInHeredoc = this.heredocs.length > 0
    this.at = this.line.length - text.length + word.length
    return closesBracket
  }

  private takeToken(): void {
    const top = this.open.at(-1)
    const quoted = top && QUOTED[top]
    if (quoted) {
      this.take(quoted)
      if (this.take(/./y)) this.close('within word')
    } else if (this.take(/\\$/y)) this.dangling = '\\'
    else if (this.takeOpener(top)) {
      this.unquoted += '_'
      this.dangling = undefined
    } else if (top === '"' || top === '$}') {
      if (this.take(top === '"' ? /"/y : /\}/y)) this.close('within word')
      else this.take(/[^\\$`"'}]+|[^]/y)
    } else if (top === '))' || top === 'command))') this.takeArithmetic(top)
    else this.takeSyntax(top)
  }

  /** Takes an escaped character, or the start of a quotation or an expansion. */
  private takeOpener(top: Closer | undefined): boolean {
    const isFalse =
      top !== '"' && this.take(this.place === 'within word' ? /\\[ \t\u00a0]+$/y : /\\[ \t\u00a0]+(#.*)?$/y)
    if (isFalse) this.hasFalseContinuation = true
    if (isFalse || this.take(/\\.|\$\$/y)) {
      this.place = 'within word'
      return true
    }
    const opener = this.take(EXPANSION) ?? (top === '"' ? undefined : this.take(QUOTE))
    if (!opener) return false
    this.open.push(OPENERS[opener]!)
    if (opener === '$((') this.open.push('))')
    this.place = 'command'
    return true
  }

  /** Each bracket of `((` is on the stack by itself, since `$((a); b)` is a command after all. */
  private takeArithmetic(top: Closer): void {
    if (this.take(/\(/y)) this.open.push('))')
    else if (this.take(/\)/y)) this.close(top === '))' ? 'within word' : 'command')
    else this.take(/[^()\\$`"']+|[^]/y)
  }

  private takeSyntax(top: Closer | undefined): void {
    const start = this.at
    if (this.take(/\s+/y)) {
      if (this.place === 'within word') this.place = 'argument'
    } else if (this.place !== 'within word' && this.take(/#.*/sy)) return
    else if (top === ']]') {
      if (this.take(/\]\](?![^\s;&|)])/y)) this.close('command')
      else if (this.take(PLAIN)) this.place = 'within word'
    } else if (!this.takeHeredoc() && !this.takeOperator(top) && !this.takeBracket(top)) this.takeWord(top)
    this.unquoted += this.line.slice(start, this.at)
  }

  private takeHeredoc(): boolean {
    HEREDOC.lastIndex = this.at
    const match = HEREDOC.exec(this.line)
    if (!match) return false
    this.at = HEREDOC.lastIndex
    const word = match[2]!.replace(/'([^']*)'|"([^"]*)"|\\(.)/g, '$1$2$3')
    this.heredocs.push({ word, stripsTabs: match[1] === '-' })
    this.place = 'argument'
    this.dangling = undefined
    return true
  }

  private takeOperator(top: Closer | undefined): boolean {
    const operator = this.take(OPERATOR)
    if (!operator) return false
    if (operator.endsWith('(')) this.open.push('$)')
    if (top === 'esac' && /^;[;&]/.test(operator)) this.open[this.open.length - 1] = 'pattern'
    const isInWord = top === 'pattern' || top === 'list)'
    this.dangling = /^(\||&&)/.test(operator) && !isInWord ? operator : undefined
    this.place = /[<>][&|]?$/.test(operator) || isInWord ? 'argument' : 'command'
    return true
  }

  private takeBracket(top: Closer | undefined): boolean {
    const isList = this.place === 'within word' && /[=?*+@!]/.test(this.line[this.at - 1] ?? '')
    if (!isList && this.take(/\([ \t]*\)/y)) {
      this.dangling = 'the name of a function'
      this.place = 'command'
    } else if (this.take(/\(/y)) {
      if (isList) this.open.push('list)')
      else if (this.take(/\(/y)) this.open.push('command))', '))')
      else if (top !== 'pattern') this.open.push(')')
      this.dangling = undefined
      this.place = top === 'pattern' ? 'argument' : 'command'
    } else if (this.take(/\)/y)) {
      if (top === 'pattern') this.open[this.open.length - 1] = 'esac'
      if (top === '$)' || top === 'list)') this.close('within word')
      else if (top === ')') this.close('command')
      else this.place = 'command'
    } else return false
    return true
  }

  private takeWord(top: Closer | undefined): void {
    const { place } = this
    const word = this.take(PLAIN)!
    const standsAlone = place !== 'within word' && /^$|[\s;&|<>()]/.test(this.line[this.at] ?? '')
    this.dangling = undefined
    this.place = 'within word'
    if (!standsAlone || top === 'list)') return
    if (top === 'in') {
      if (word !== 'in') return
      this.open[this.open.length - 1] = 'pattern'
      this.place = 'command'
    } else if (place !== 'command') return
    else if (word === (top && (SHOWN[top] ?? top))) this.close('command')
    else if (top !== 'pattern') this.takeKeyword(word)
  }

  private takeKeyword(word: string): void {
    // The body of a `for` may be in braces, in place of `do` and `done`.
    if (this.open.at(-1) === 'do' && word === '{') this.open.pop()
    if (this.open.at(-1) === 'do' && word === 'do') this.open[this.open.length - 1] = 'done'
    const closer = KEYWORDS.get(word)
    if (closer) this.open.push(closer)
    const leadsOn = LEADS_ON.has(word) && this.take(LEADS_ON.get(word)!)
    if (leadsOn || BEFORE_A_COMMAND.includes(word)) this.place = 'command'
    if (word === 'function' && this.take(/[ \t]+[^\s(]+/y)) {
      this.dangling = 'the name of a function'
      this.place = 'command'
    }
  }

  private close(place: StatementScanner['place']): void {
    this.open.pop()
    this.place = place
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at
    const match = pattern.exec(this.line)
    if (match) this.at = pattern.lastIndex
    return match?.[0]
  }
}
