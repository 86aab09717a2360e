import { collecting, type Diagnostic, fault, type Position } from '../../diagnostics/diagnostic.js'
import { suggest } from '../../diagnostics/suggest.js'
import { attempt } from '../../files/attempt.js'
import type { Decorator } from '../../model/guide.js'
import { readDecorator } from './decorators.js'

export type Delimiters = readonly [open: string, close: string]

export interface StepDirective {
  readonly kind: 'step'
  readonly name: string
  readonly decorators: readonly Decorator[]
  readonly at: Position
}

export type Directive =
  | StepDirective
  | { readonly kind: 'ref' | 'outref'; readonly path: readonly string[]; readonly at: Position }
  | { readonly kind: 'link'; readonly guide: string; readonly at: Position }
  | { readonly kind: 'literal'; readonly text: string }

export type ProsePiece = Directive | { readonly kind: 'text'; readonly text: string }

const STRING = /"(?:[^"\\\n]|\\.)*"|`[^`]*`/y
const WORD = new RegExp(`${STRING.source}|\\[[\\d\\s,[\\]-]*\\]|\\||[^\\s|"\`[]+|\\S`, 'g')

/** Cuts `source` from `from` to `to` into text and directives. A directive that cannot be read is added to `faults`. */
export function readPieces(
  source: string,
  [from, to]: readonly [number, number],
  [open, close]: Delimiters,
  position: (offset: number) => Position,
  faults: Diagnostic[],
): ProsePiece[] {
  const pieces: ProsePiece[] = []
  const text = source.slice(from, to)
  const asText = showAsText([open, close])
  let at = 0
  for (let start = text.indexOf(open); start >= 0; start = text.indexOf(open, at)) {
    const where = position(from + start)
    const end = endOf(text, start + open.length, close)
    if (end < 0) {
      const message = `this directive is not closed. End it with ${close}. ${asText}`
      faults.push({ code: 'prose', at: where, message })
      break
    }
    // As in Go's templates, a dash beside a delimiter removes the white space on that side.
    const inside = text.slice(start + open.length, end)
    const [trimsBefore, trimsAfter] = [/^-\s/.test(inside), /\s-$/.test(inside)]
    pieces.push({ kind: 'text', text: trimsBefore ? text.slice(at, start).trimEnd() : text.slice(at, start) })
    const body = inside.slice(Number(trimsBefore), inside.length - Number(trimsAfter)).trim()
    const directive = /^\/\*.*\*\/$/s.test(body) ? undefined : collecting(faults, () => read(body, where, asText))
    if (directive) pieces.push(directive)
    at = end + close.length
    while (trimsAfter && /\s/.test(text[at] ?? '')) at++
  }
  return [...pieces, { kind: 'text', text: text.slice(at) }]
}

function endOf(text: string, from: number, close: string): number {
  for (let at = from; at < text.length; at++) {
    if (text.startsWith(close, at)) return at
    STRING.lastIndex = at
    if (STRING.test(text)) at = STRING.lastIndex - 1
  }
  return -1
}

/** @param asText the remedy for what was not meant as a directive. */
function read(body: string, at: Position, asText: string): Directive {
  const curly = /[“”‘’„«»]/.exec(body.replace(new RegExp(STRING.source, 'g'), ''))
  if (curly) throw fault('prose', at, `${curly[0]} is a typographic quote. Use straight quotes in a directive: "name".`)
  const stages: string[][] = [[]]
  for (const word of body.match(WORD) ?? []) {
    if (word === '|') stages.push([])
    else stages.at(-1)!.push(word)
  }
  const [[name = '', ...words], ...rest] = stages as [string[], ...string[][]]
  const strings = words.map(unquote)
  const wants = (example: string, fits: boolean): string[] => {
    if (fits && strings.every((each) => each !== undefined) && (name === 'step' || !rest.length)) return strings
    const aside = name.startsWith('.') ? `. ${asText}` : ''
    throw fault('prose', at, `cannot read this directive. Write it like this: ${example}${aside}`)
  }
  if (name === 'step') {
    const [step] = wants('step "name"', words.length === 1)
    const decorators = rest.map(([decorator = '', ...args]) => readDecorator(decorator, args, args.map(unquote), at))
    return { kind: 'step', name: step!, decorators, at }
  }
  if (name === 'ref' || name === 'outref') return { kind: name, path: wants(`${name} "a" "b"`, words.length > 0), at }
  if (name === 'link') return { kind: name, guide: wants('link "other-guide"', words.length === 1)[0]!, at }
  if (/^(\.[^.]+)+$/.test(name)) {
    wants('.a.b', !words.length)
    return { kind: 'ref', path: name.slice(1).split('.'), at }
  }
  const text = unquote(name)
  if (text !== undefined && !words.length && !rest.length) return { kind: 'literal', text }
  const help = suggest(name, ['step', 'ref', 'outref', 'link'])
  throw fault('prose', at, `unknown directive "${name}". ${help} ${asText}`)
}

function unquote(word: string): string | undefined {
  if (/^`.*`$/s.test(word)) return word.slice(1, -1)
  if (!/^".*"$/.test(word)) return undefined
  // A pattern such as "\d+" is no JSON, and means what it looks like.
  return attempt(() => JSON.parse(word) as string) ?? word.slice(1, -1).replace(/\\(["\\])/g, '$1')
}

/** The remedy for what only looks like a directive, such as a template of Go, Helm or GitHub Actions. */
export function showAsText([open, close]: Delimiters): string {
  const others = open === '{{{' ? '["<%", "%>"]' : '["{{{", "}}}"]'
  const literal = `${open} ${JSON.stringify(open)} ${close}`
  return `If this is text to show, such as another tool's template, set Delims: ${others} in the script and write your directives with those, or write ${literal} for each ${open}.`
}
