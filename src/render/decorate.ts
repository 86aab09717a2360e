import { linesOf } from '../files/text.js'
import type { Decorator } from '../model/guide.js'
import { endOfMatch } from '../model/pattern.js'
import { ELLIPSIS } from '../transcript/wildcards.js'

export interface ShownLine {
  /** A `gap` stands for lines that are left out. */
  readonly kind: 'same' | 'added' | 'removed' | 'gap'
  readonly text: string
}

export function linesFrom(text: string): ShownLine[] {
  return linesOf(text).map((line) => ({ kind: 'same', text: line }))
}

/** Applies each decorator to what the one before it left. `missed` says that a `between` found nothing. */
export function decorate(
  all: readonly ShownLine[],
  decorators: readonly Decorator[],
): { lines: readonly ShownLine[]; missed: boolean } {
  let [lines, missed] = [all, false]
  for (const decorator of decorators) {
    const keeps = selectorFor(decorator, lines.filter(isCounted))
    missed ||= !keeps
    const kept: ShownLine[] = []
    let number = 0
    for (const line of lines) {
      if (isCounted(line)) number++
      // A removed line goes with the line after it.
      if (line.kind !== 'gap' && keeps?.(isCounted(line) ? number : number + 1)) kept.push(line)
      else if (kept.at(-1)?.kind !== 'gap') kept.push(line.kind === 'gap' ? line : { kind: 'gap', text: ELLIPSIS })
    }
    lines = kept
  }
  return { lines, missed }
}

function isCounted({ kind }: ShownLine): boolean {
  return kind === 'same' || kind === 'added'
}

/** Says which line numbers, counted from 1, are kept. */
function selectorFor(decorator: Decorator, lines: readonly ShownLine[]): ((number: number) => boolean) | undefined {
  switch (decorator.name) {
    case 'diff':
      return () => true
    case 'hideOutput':
      return () => false
    case 'head':
      return (number) => number <= decorator.count
    case 'tail':
      return (number) => number > lines.length - decorator.count
    case 'lineRange':
      return (number) => decorator.lines.some(([from, to]) => from <= number && number <= to)
    case 'between': {
      const find = (pattern: string, from: number): number =>
        lines.findIndex(({ text }, index) => index >= from && endOfMatch(pattern, text) !== undefined) + 1
      const first = find(decorator.from, 0)
      const last = first && (find(decorator.to, first) || find(decorator.to, first - 1))
      return last ? (number) => first <= number && number <= last : undefined
    }
  }
}
