import type { Diagnostic, Position } from '../../diagnostics/diagnostic.js'
import { type Declaration, declarationsOf } from '../declarations.js'
import { evaluate } from '../evaluator/evaluator.js'
import { unlinkNames } from '../link.js'
import type { SourceFile } from '../source-file.js'
import { flatten, type Token } from '../tokens.js'
import type { Mistake } from './mistake.js'
import { USE_PROGRAM } from './newer.js'
import { stringMistake, unreadableInterpolation } from './strings.js'
import { unquotedIn } from './unquoted.js'

/** The first well-known mistake in files that CUE has refused. Later ones may only follow from it. */
export function firstMistake(files: readonly SourceFile[]): Diagnostic | undefined {
  for (const { text, tokens, body, position } of files) {
    const strings = flatten(tokens).filter(({ kind }) => kind === 'string')
    const mistakes = [
      ...strings.flatMap((string) => foreignInterpolation(string) ?? stringMistake(text, string, position) ?? []),
      ...unquotedIn(text, body),
    ]
    const [first] = mistakes.sort((a, b) => a.offset - b.offset)
    if (first) return { code: 'cue', at: position(first.offset), message: first.message }
  }
}

/** Such as sed's `\(a\)`, and jq's `\(.a)`. */
function foreignInterpolation({ text, inner }: Token): Mistake | undefined {
  const foreign = inner.find((group) => {
    const [first, second] = group.inner
    const isPath = first?.text === '.' && !/^\d/.test(second?.text ?? '')
    return !first || isPath || group.inner.some((token) => token.text === '\\')
  })
  return foreign && unreadableInterpolation(text, foreign.start)
}

/** Places a syntax error, for which the evaluator gives no position. */
export async function syntaxFault(error: string, files: readonly SourceFile[], start: Position): Promise<Diagnostic> {
  const message = `${unlinkNames(error)}. Check the CUE syntax here: scripts are CUE 0.4.3. ${USE_PROGRAM}`
  const gist = (text: string): string => unlinkNames(text).replace(/ \(and \d+ more errors?\)/, '')

  /** Finds the smallest declaration that gives the same error on its own. */
  async function culprit(
    file: SourceFile,
    among: readonly Declaration[],
    opener: string,
  ): Promise<Mistake | undefined> {
    if (!among.length) return undefined
    const text = file.text.slice(among[0]!.tokens[0]!.start, among.at(-1)!.tokens.at(-1)!.end)
    if (gist(await parseError(`${opener}\n${text}${opener === '{' ? '\n}' : ',\n]'}`)) !== gist(error)) return undefined
    if (among.length > 1) {
      const half = among.length >> 1
      const found =
        (await culprit(file, among.slice(0, half), opener)) ?? (await culprit(file, among.slice(half), opener))
      return found ?? { offset: among[half - 1]!.tokens[0]!.start, message }
    }
    const { tokens } = among[0]!
    for (const token of tokens) {
      const inner = /^[[{]$/.test(token.text)
        ? await culprit(file, declarationsOf(token.inner), token.text)
        : await unparsedInterpolation(file, token)
      if (inner) return inner
    }
    const unjoined = tokens.find(
      ({ kind }, index) => /name|string/.test(kind) && /string|group/.test(tokens[index - 1]?.kind ?? ''),
    )
    return { offset: ((/missing ','/.test(error) && unjoined) || tokens[0]!).start, message }
  }

  for (const file of files) {
    const found = await culprit(file, file.body, '{')
    if (found) return { code: 'cue', at: file.position(found.offset), message: found.message }
  }
  return { code: 'cue', at: start, message }
}

async function unparsedInterpolation(file: SourceFile, { kind, text, inner }: Token): Promise<Mistake | undefined> {
  for (const { start, end } of kind === 'string' ? inner : [])
    if (await parseError(file.text.slice(start, end))) return unreadableInterpolation(text, start)
}

/** What the parser says of an expression, which is nothing if it is well formed. */
async function parseError(expression: string): Promise<string> {
  // The unknown name stops the evaluator right after parsing.
  const result = await evaluate(`a: ${expression}\nb: unknown__`)
  return 'error' in result && !/^[ab][.:]/.test(result.error) ? result.error : ''
}
