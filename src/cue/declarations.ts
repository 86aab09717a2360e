import { literalOf, type Token } from './tokens.js'

export interface Label {
  readonly token: Token
  /** Missing for a pattern or a computed label. */
  readonly name?: string
}

/** A field such as `a: b: 1`, an element of a list, an embedded value or a comprehension. */
export interface Declaration {
  readonly tokens: readonly Token[]
  readonly labels: readonly Label[]
  /** What follows the labels. */
  readonly value: readonly Token[]
}

const CLAUSES = ['for', 'if', 'let']

/** Splits the tokens of a file, struct or list where CUE puts commas. */
export function declarationsOf(tokens: readonly Token[]): Declaration[] {
  const runs: Token[][] = [[]]
  for (const token of tokens) {
    const run = runs.at(-1)!
    const ends = token.text === ',' || (token.kind === 'newline' && canEnd(run.at(-1)))
    if (ends && !awaitsBody(run)) runs.push([])
    else if (token.kind !== 'newline') run.push(token)
  }
  return runs.filter((run) => run.length).map(declaration)
}

export function isComprehension({ labels, value }: Declaration): boolean {
  return !labels.length && (value[0]?.text === 'for' || value[0]?.text === 'if')
}

/** The name that a `let` declaration binds. */
export function letName({ labels, value }: Declaration): string | undefined {
  return !labels.length && value[0]?.text === 'let' ? value[1]?.text : undefined
}

function canEnd(token: Token | undefined): boolean {
  return token !== undefined && (token.kind !== 'other' || /^(\d|\.\.\.|\?)/.test(token.text))
}

function awaitsBody(run: readonly Token[]): boolean {
  const [first, second] = run
  if (first?.text !== 'for' && first?.text !== 'if') return false
  return second?.text !== ':' && second?.text !== '?' && run.at(-1)!.text !== '{'
}

function declaration(tokens: Token[]): Declaration {
  const labels: Label[] = []
  let from = 0
  while (!CLAUSES.includes(tokens[from]?.text ?? '') || /^[:?]$/.test(tokens[from + 1]?.text ?? '')) {
    const at = tokens[from + 1]?.text === '=' ? from + 2 : from
    // Today's CUE may have an alias after the label, as in `name~X:`.
    const after = tokens[at + 1]?.text === '~' ? at + 3 : at + 1
    const colon = /^[?!]$/.test(tokens[after]?.text ?? '') ? after + 1 : after
    const token = tokens[at]
    if (!token || tokens[colon]?.text !== ':') break
    labels.push({ token, name: token.kind === 'name' ? token.text : literalOf(token) })
    from = colon + 1
  }
  return { tokens, labels, value: tokens.slice(from) }
}
