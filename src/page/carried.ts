// A page shows its author's hashes, UUIDs and ports, and goes on to use them. A run has others.
import type { Statement } from '../model/guide.js'
import type { ShownLines } from '../model/statement.js'
import { mask, type RuleContext } from '../transcript/rules.js'
import { HASH } from '../transcript/serializers/git-hashes.js'
import { PORTS } from '../transcript/serializers/ports.js'
import { UUID } from '../transcript/serializers/uuids.js'
import { marksOf, toLines, toPatterns, visibleLines } from './session/lines.js'
import { alignUnordered } from './update/align-unordered.js'
import { alignInOrder } from './update/align.js'

interface Pairing {
  readonly shown: string
  readonly real: string
  /** A hash also goes by its first digits. */
  readonly isHash: boolean
}

const PATTERNS: Record<string, readonly RegExp[]> = { 'git-hashes': [HASH], uuids: [UUID], ports: PORTS }
const ANY_VALUE = new RegExp(String.raw`${UUID.source}|(?<!\w|\d\.)[0-9a-f]{2,64}(?!\w|\.\d)`, 'gi')
/** Fewer digits than this may be any word or number. */
const SHORTEST_HASH = 6

export function mayCarry(lines: readonly string[]): boolean {
  return lines.some((line) => valuesIn(line, Object.values(PATTERNS).flat()).length > 0)
}

/** The values of one run, each paired with the one that its page shows. */
export class Carried {
  /** The latest first. */
  private pairings: Pairing[] = []

  /** The statement with the run's values in place of the page's. */
  into(statement: Statement): Statement {
    if (!this.pairings.length) return statement
    const real = (text: string): string => this.exchanged(text, 'shown', 'real')
    const dialogue = statement.dialogue?.map((turn) => ({ ...turn, text: real(turn.text) }))
    return { ...statement, command: real(statement.command), dialogue }
  }

  /** The output with the page's values in place of the run's. */
  back(output: string): string {
    return this.pairings.length ? this.exchanged(output, 'real', 'shown') : output
  }

  /** Pairs the values of each line of the page with those in its line of the output, so far as the statement's comparators cover them. */
  learn(shown: ShownLines, output: string, statement: Statement, context: RuleContext): void {
    const names = statement.comparators.flatMap((each) =>
      'name' in each && Object.hasOwn(PATTERNS, each.name) ? each.name : [],
    )
    if (!names.length) return
    const maskLine = (line: string): string => mask(line, statement, context)
    const align = statement.unstableLineOrder ? alignUnordered : alignInOrder
    for (const row of align(
      toPatterns(shown.lines, marksOf(shown), maskLine),
      toLines(visibleLines(output), maskLine),
    )) {
      // A line that has changed in other ways still has the value, which `-u` must then keep.
      if (!row.pattern || !row.line) continue
      for (const name of names) {
        const [onPage, printed] = [
          valuesIn(row.pattern.text, PATTERNS[name]!),
          valuesIn(row.line.text, PATTERNS[name]!),
        ]
        // A wildcard may stand for some of them, and it is then not known which.
        if (onPage.length !== printed.length) continue
        onPage.forEach((value, index) =>
          this.add({ shown: value, real: printed[index]!, isHash: name === 'git-hashes' }),
        )
      }
    }
  }

  private add(pairing: Pairing): void {
    const isSame = (side: 'shown' | 'real', other: Pairing): boolean =>
      counterpartOf(pairing[side], other, side, side) !== undefined
    // A page that shows one value in two ways must not change what the first of them means.
    if (this.pairings.some((other) => isSame('real', other) && !isSame('shown', other))) return
    const isOutdated = (other: Pairing): boolean =>
      isSame('shown', other) && (!isSame('real', other) || other.shown === pairing.shown)
    this.pairings = [pairing, ...this.pairings.filter((other) => !isOutdated(other))]
  }

  private exchanged(text: string, from: 'shown' | 'real', to: 'shown' | 'real'): string {
    return text.replace(ANY_VALUE, (word) => {
      const exact = this.pairings.find((each) => each[from] === word)
      return exact?.[to] ?? this.pairings.map((each) => counterpartOf(word, each, from, to)).find(Boolean) ?? word
    })
  }
}

/** What a word is on the other side, if it is this value or a longer or shorter form of it. */
function counterpartOf(
  word: string,
  pairing: Pairing,
  from: 'shown' | 'real',
  to: 'shown' | 'real',
): string | undefined {
  const value = pairing[from]
  if (word === value) return pairing[to]
  if (!pairing.isHash || word.length < SHORTEST_HASH) return undefined
  if (value.startsWith(word)) return pairing[to].slice(0, word.length)
  if (!word.startsWith(value)) return undefined
  // Output must keep the length that it had. A command needs only enough digits to name the thing.
  return to === 'real' ? pairing.real : pairing.shown + word.slice(pairing.shown.length)
}

function valuesIn(line: string, patterns: readonly RegExp[]): string[] {
  const matches = patterns.flatMap((pattern) => [...line.matchAll(pattern)])
  return matches.sort((a, b) => a.index - b.index).map(([value]) => value)
}
