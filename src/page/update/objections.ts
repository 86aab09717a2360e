// Output that could be written into a block, and must not be: the run was not sound, or the block is not what it seems.
import { countLacks, tellsOfFailure } from '../../transcript/symptoms.js'
import type { Pair } from '../pairs.js'
import { visibleLines } from '../session/lines.js'
import { type Mending, mendExpected } from './mend.js'
import type { Refusal } from './write.js'

export interface Circumstances {
  /** Whether an earlier block was skipped or ended in failure. */
  readonly isAfterGap?: boolean
  /** Whether the user has asked for this very block, which settles a doubt. */
  readonly isNamed?: boolean
  readonly isKnownFailure?: boolean
}

/** Lines that no output of a sound block has, unless the command prints their like. */
const DAMAGE: readonly [Refusal['reason'], RegExp][] = [
  ['conflict', /^(?:<{7}|>{7})(?: |$)/],
  ['swallowed', /^[\s>]*(?:`{3,}|~{3,}) ?[a-z{][^`~]*$/i],
]

/**
 * The lines for the page to show so that the output fits, or why there are none.
 * @param block all the pairs of its step.
 */
export function mend(pair: Pair, block: readonly Pair[], circumstances: Circumstances = {}): Mending {
  const { isAfterGap, isNamed, isKnownFailure } = circumstances
  const { statement, expected, output, context } = pair
  const mending = mendExpected(expected, output, statement, context)
  const firm = damageIn(block, pair) ?? failureIn(pair, mending) ?? lackOfPlace(pair)
  if (firm) return { kind: 'refused', refusal: firm, draft: visibleLines(output), lacksLines: mending.lacksLines }
  if (mending.kind === 'refused') return mending

  const { lines, lacksLines, doubt } = mending
  const refused = (refusal: Refusal): Mending => ({ kind: 'refused', refusal, draft: lines, lacksLines })
  const isOpen = expected.fence[1] === undefined && !expected.isIndented
  if (isOpen && (lacksLines || doubt)) return refused({ reason: 'never-closed', text: '' })
  if (isNamed) return mending
  if (isAfterGap && lacksLines) return refused({ reason: 'in-a-gap', text: '' })
  if (doubt) return refused(doubt)
  return isKnownFailure ? refused({ reason: 'known-failure', text: '' }) : mending
}

function lackOfPlace({ expected: { whyUnwritable } }: Pair): Refusal | undefined {
  return whyUnwritable === undefined ? undefined : { reason: 'unwritable', text: whyUnwritable }
}

function damageIn(block: readonly Pair[], own: Pair): Refusal | undefined {
  for (const [reason, pattern] of DAMAGE)
    for (const pair of block) {
      const index = pair.expected.lines.findIndex((line) => pattern.test(line))
      if (index < 0 || visibleLines(pair.output).some((line) => pattern.test(line))) continue
      return { reason, text: pair.expected.lines[index]!, index: pair === own ? index : undefined }
    }
}

/** Once it is on the page, an error would be what the command must print. */
function failureIn({ expected, failedWith, exchanges }: Pair, mending: Mending): Refusal | undefined {
  if (failedWith && !expected.lines.some(tellsOfFailure)) return { reason: 'writes-failure', text: '' }
  // A block that allows the failure, and shows nothing yet, is waiting for this very error.
  if (!expected.lines.length && exchanges.some(({ exitCode }) => exitCode)) return undefined
  const lines = mending.kind === 'mended' ? mending.lines : mending.draft
  return countLacks(lines) > countLacks(expected.lines) ? { reason: 'writes-lack', text: '' } : undefined
}
