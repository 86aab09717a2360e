import { dirname } from 'node:path'
import type { Diagnostic, Position } from '../../diagnostics/diagnostic.js'
import { closest } from '../../diagnostics/suggest.js'
import { attempt } from '../../files/attempt.js'
import type { Declaration } from '../declarations.js'
import { type Linked, MAIN, unlinkNames } from '../link.js'
import { Outline } from '../outline.js'
import { builtInFile } from '../packages.js'
import type { SourceFile } from '../source-file.js'
import { flatten, isBytes, type Token } from '../tokens.js'
import { NEWER_NAMES, USE_PROGRAM } from './newer.js'
import { keepAsText } from './strings.js'
import { firstMistake, syntaxFault } from './syntax.js'

const LABEL = /"(?:[^"\\]|\\.)*"|[^.:\s"]+/g
const PATH = new RegExp(`^(?:cue: marshal error: )?((?:main|_p\\d+)__(?:\\.(?:${LABEL.source}))*): (.*)`, 's')

const BYTES_REMEDY = 'Single quotes make bytes in CUE. Use double quotes, or make a string of bytes with "\\(…)".'

const REMEDIES: [RegExp, string][] = [
  [/\bbytes and string\b|\bstring and bytes\b|\(type bytes\)/, BYTES_REMEDY],
  [/conflicting values|incompatible list/, 'Give the field one value, or mark one as the default with *.'],
  [/incomplete value|non-concrete/, 'Give it a concrete value.'],
  [/cycle/, 'Break the cycle: a value cannot depend on itself.'],
  [/field not allowed/, 'Remove the field, or check its spelling.'],
  [/cannot call non-function|undefined field/, `Check the name. It may be newer than CUE 0.4.3. ${USE_PROGRAM}`],
]

/** Turns the evaluator's one-line error into a diagnostic with a position and a remedy. */
export async function explain(error: string, linked: Linked, start: Position): Promise<Diagnostic> {
  const [, written, problem] = PATH.exec(error) ?? []
  const builtIn = dirname(builtInFile('exact').path)
  const own = (files: readonly SourceFile[] = []): SourceFile[] => files.filter(({ path }) => !path.startsWith(builtIn))
  const authored = own([...linked.packages.values()].flat())
  const mistake = firstMistake(authored)
  if (mistake) return mistake
  if (!written || !problem) return syntaxFault(error, authored, start)
  const [field = MAIN, ...path] = fieldPathOf(written)
  const files = own(linked.packages.get(field))
  const text = unlinkNames(problem).replace(/:? ?\(and \d+ more errors?\)|:$/g, '')
  const prefix = path.length ? `${path.join('.')}: ` : ''
  const refused = /^field not allowed: (.+)/.exec(text)?.[1]
  const mentions = new Outline(files, start).mentions(refused ? [...path, refused] : path)

  const missing = /^reference "(.+)" not found|^undefined field: "?([^"]+)"?$/.exec(text)?.slice(1).find(Boolean)
  if (missing) {
    const everywhere = files.flatMap((file) => file.body.map((declaration) => ({ file, declaration })))
    for (const { file, declaration } of [...mentions, ...everywhere]) {
      const tokens = flatten(declaration.value)
      const token = tokens.find((each) => each.text === missing)
      if (!token) continue
      const declared = everywhere.map((each) => each.declaration)
      const remedy = remedyForName(token, tokens, namesIn(declared, missing))
      return { code: 'cue', at: file.position(token.start), message: `${prefix}${text}. ${remedy}` }
    }
  }
  const mention = /conflicting/.test(text) ? mentions.at(-1) : mentions[0]
  const fitsNone = /empty disjunction/.test(text)
  const what = fitsNone ? 'the value fits none of the alternatives that are allowed here' : text
  const values = mentions.flatMap(({ file, declaration }) =>
    flatten(declaration.value).map((token) => ({ file, token })),
  )
  const bytes = fitsNone ? values.find(({ token }) => isBytes(token)) : undefined
  if (bytes)
    return { code: 'cue', at: bytes.file.position(bytes.token.start), message: `${prefix}${what}. ${BYTES_REMEDY}` }
  const remedy = remedyFor(text)
  const interpolating = /invalid interpolation/.test(text)
    ? values.find(({ token }) => token.kind === 'string' && token.inner.length)
    : undefined
  const aside = interpolating ? ` ${keepAsText(interpolating.token.text)}` : ''
  const at = mention?.file.position(mention.offset) ?? start
  return { code: 'cue', at, message: `${prefix}${what}. ${remedy}${aside}` }
}

export function remedyFor(problem: string): string {
  return REMEDIES.find(([pattern]) => pattern.test(problem))?.[1] ?? 'Check this value against its constraints.'
}

/** The labels in a path as CUE prints it, such as `Steps."a b".Stmts`. */
export function fieldPathOf(written: string): string[] {
  const unquote = (label: string): string => attempt(() => JSON.parse(label) as string) ?? label.slice(1, -1)
  return (written.match(LABEL) ?? []).map((label) => (label.startsWith('"') ? unquote(label) : unlinkNames(label)))
}

/** @param around the tokens of the value in which the unknown name stands. */
function remedyForName(name: Token, around: readonly Token[], known: ReadonlySet<string>): string {
  const isCalled = around.some(({ text, start }) => text === '(' && start === name.end)
  if (NEWER_NAMES.includes(name.text) && (isCalled || name.text === 'self'))
    return `It needs a CUE newer than 0.4.3. ${USE_PROGRAM}`
  // Any two very short names are alike.
  const likely = name.text.length > 2 ? closest(name.text, known) : undefined
  const guess = likely && `Did you mean "${likely}"?`
  const string = around.find(({ kind, start, end }) => kind === 'string' && start < name.start && name.end < end)
  const hyphenated = around.some(({ text, start, end }) => text === '-' && (end === name.start || start === name.end))
  const isSelected = around.some(({ text, end }) => text === '.' && end <= name.start)
  if (hyphenated && isSelected) return 'A name with a hyphen needs quotes, as in Defs."my-name".'
  if (string) return `${guess ?? 'Declare it, if it is meant for CUE.'} ${keepAsText(string.text)}`
  if (isCalled && isSelected) return `${guess ?? 'Check the name.'} It may be newer than CUE 0.4.3. ${USE_PROGRAM}`
  if (guess) return guess
  if (name.text.startsWith('#')) return 'Declare it, or if this is a comment, start it with // instead.'
  return 'Declare it or import it, or if it is text, put it in double quotes. Scripts are CUE 0.4.3.'
}

function namesIn(declarations: readonly Declaration[], except: string): Set<string> {
  const tokens = flatten(declarations.flatMap(({ tokens }) => tokens))
  return new Set(tokens.filter(({ kind, text }) => kind === 'name' && text !== except).map(({ text }) => text))
}
