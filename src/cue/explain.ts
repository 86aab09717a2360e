import { dirname } from 'node:path'
import type { Diagnostic, Position } from '../files/diagnostic.js'
import { closest } from '../files/suggest.js'
import { type Declaration, declarationsOf } from './declarations.js'
import { evaluate } from './evaluator.js'
import { type Linked, MAIN, unlinkNames } from './link.js'
import { Outline } from './outline.js'
import { builtInPackage } from './packages.js'
import type { SourceFile } from './source-file.js'
import type { Token } from './tokens.js'

const LABEL = /"(?:[^"\\]|\\.)*"|[^.:\s"]+/g
const PATH = new RegExp(`^(?:cue: marshal error: )?((?:main|_p\\d+)__(?:\\.(?:${LABEL.source}))*): (.*)`, 's')

const REMEDIES: [RegExp, string][] = [
  [/conflicting values|incompatible list/, 'Give the field one value, or mark one as the default with *.'],
  [/incomplete value|non-concrete/, 'Give it a concrete value.'],
  [/cycle/, 'Break the cycle: a value cannot depend on itself.'],
  [/field not allowed/, 'Remove the field, or check its spelling.'],
  [/cannot call non-function|undefined field/, 'Check the name. Functions newer than CUE 0.4.3 are not available.'],
]

/** Turns the evaluator's one-line error into a diagnostic with a position and a remedy. */
export async function explain(error: string, linked: Linked, start: Position): Promise<Diagnostic> {
  const [, written, problem] = PATH.exec(error) ?? []
  const builtIn = dirname(builtInPackage(false)[0]!.path)
  const own = (files: readonly SourceFile[] = []): SourceFile[] => files.filter(({ path }) => !path.startsWith(builtIn))
  if (!written || !problem) {
    const at = await bisect(error, own([...linked.packages.values()].flat()))
    return { at: at ?? start, message: `${unlinkNames(error)}. Check the CUE syntax here: scripts are CUE 0.4.3.` }
  }
  const [field = MAIN, ...path] = written
    .match(LABEL)!
    .map((label) => (label.startsWith('"') ? unquote(label) : unlinkNames(label)))
  const files = own(linked.packages.get(field))
  const text = unlinkNames(problem).replace(/:? ?\(and \d+ more errors?\)|:$/g, '')
  const prefix = path.length ? `${path.join('.')}: ` : ''
  const refused = /^field not allowed: (.+)/.exec(text)?.[1]
  const mentions = new Outline(files, start).mentions(refused ? [...path, refused] : path)

  const missing = /^reference "(.+)" not found|^undefined field: "?([^"]+)"?$/.exec(text)?.slice(1).find(Boolean)
  if (missing) {
    const everywhere = files.flatMap((file) => file.body.map((declaration) => ({ file, declaration })))
    for (const { file, declaration } of [...mentions, ...everywhere]) {
      const token = flatten(declaration.value).find((each) => each.text === missing)
      if (!token) continue
      const likely = closest(
        missing,
        namesIn(
          everywhere.map((each) => each.declaration),
          missing,
        ),
      )
      const remedy = likely ? `Did you mean "${likely}"?` : 'Declare it, or import it. Scripts are CUE 0.4.3.'
      return { at: file.position(token.start), message: `${prefix}${text}. ${remedy}` }
    }
  }
  const mention = /conflicting/.test(text) ? mentions.at(-1) : mentions[0]
  const what = /empty disjunction/.test(text) ? 'the value fits none of the alternatives that are allowed here' : text
  const remedy = REMEDIES.find(([pattern]) => pattern.test(text))?.[1] ?? 'Check this value against its constraints.'
  return { at: mention?.file.position(mention.offset) ?? start, message: `${prefix}${what}. ${remedy}` }
}

function unquote(label: string): string {
  try {
    return JSON.parse(label) as string
  } catch {
    return label.slice(1, -1)
  }
}

function flatten(tokens: readonly Token[]): Token[] {
  return tokens.flatMap((token) => [token, ...flatten(token.inner)])
}

function namesIn(declarations: readonly Declaration[], except: string): Set<string> {
  const tokens = flatten(declarations.flatMap(({ tokens }) => tokens))
  return new Set(tokens.filter(({ kind, text }) => kind === 'name' && text !== except).map(({ text }) => text))
}

/** Finds the smallest declaration that gives the same syntax error on its own. */
async function bisect(error: string, files: readonly SourceFile[]): Promise<Position | undefined> {
  const gist = (message: string): string => unlinkNames(message).replace(/ \(and \d+ more errors?\)/, '')

  async function culprit(file: SourceFile, among: readonly Declaration[], opener: string): Promise<number | undefined> {
    if (!among.length) return undefined
    const text = file.text.slice(among[0]!.tokens[0]!.start, among.at(-1)!.tokens.at(-1)!.end)
    // The unknown name stops the evaluator right after parsing.
    const result = await evaluate(`a: ${opener}\n${text}${opener === '{' ? '\n}' : ',\n]'}\nb: unknown__`)
    if (!('error' in result) || gist(result.error) !== gist(error)) return undefined
    if (among.length > 1) {
      const half = among.length >> 1
      const found =
        (await culprit(file, among.slice(0, half), opener)) ?? (await culprit(file, among.slice(half), opener))
      return found ?? among[half - 1]!.tokens[0]!.start
    }
    const { tokens } = among[0]!
    for (const token of tokens) {
      const inner = /^[[{]$/.test(token.text) ? await culprit(file, declarationsOf(token.inner), token.text) : undefined
      if (inner !== undefined) return inner
    }
    const unjoined = tokens.find(
      ({ kind }, index) => /name|string/.test(kind) && /string|group/.test(tokens[index - 1]?.kind ?? ''),
    )
    return ((/missing ','/.test(error) && unjoined) || tokens[0]!).start
  }

  for (const file of files) {
    const offset = await culprit(file, file.body, '{')
    if (offset !== undefined) return file.position(offset)
  }
}
