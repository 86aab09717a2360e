// A comparator may match too much, since the author asked for it. A warning that nobody asked for may not, so each
// kind here is narrower than its comparator.
import type { BUILT_IN_COMPARATORS } from '../model/options/options.js'
import type { OutputRules } from '../model/output.js'
import { BUILT_IN, MARK } from './comparators.js'
import { mask, type RuleContext } from './rules.js'
import { DURATION } from './serializers/durations.js'
import { HASH } from './serializers/git-hashes.js'
import { GO_TEST_TIMES } from './serializers/go.js'
import { PORTS } from './serializers/ports.js'
import { TIMESTAMP } from './serializers/timestamps.js'
import { UUID } from './serializers/uuids.js'

/** Text that is likely to differ in the next run. */
export interface Varying {
  readonly example: string
  /** The built-in comparators that would cover all of it. */
  readonly comparators: readonly string[]
}

interface Kind {
  readonly comparator: (typeof BUILT_IN_COMPARATORS)[number]
  readonly patterns: readonly RegExp[]
  readonly varies?: (found: string, around: { before: string; after: string; command: string }) => boolean
}

/** Only the start of longer output is looked at. */
const LONGEST = 200_000
/** Systems give out ports from here up. A lower one was chosen by someone. */
const FIRST_EPHEMERAL_PORT = 32768
const SETTING = /(?:timeout|interval|delay|default|every|limit|ttl|max)\w*\W*$/i
const MEASUREMENT = /\b(?:in|took|time|elapsed|duration)\W*$/i

const KINDS: readonly Kind[] = [
  { comparator: 'go-bench', patterns: [/(?<=\s)[\d.]{1,20} ns\/op/g] },
  { comparator: 'go-test', patterns: GO_TEST_TIMES },
  { comparator: 'timestamps', patterns: [TIMESTAMP], varies: (found) => /:/.test(found) && !/00:00:00/.test(found) },
  { comparator: 'uuids', patterns: [UUID], varies: (found) => /[1-9a-f]/i.test(found) },
  {
    comparator: 'durations',
    patterns: [DURATION],
    varies: (found, { before, after }) =>
      !SETTING.test(before) &&
      (/\.\d+ ?s|\d ?[nuµμm]s/.test(found) || MEASUREMENT.test(before) || after.startsWith(' ago')),
  },
  { comparator: 'ports', patterns: PORTS, varies: (found) => Number(found) >= FIRST_EPHEMERAL_PORT },
  {
    comparator: 'git-hashes',
    patterns: [HASH],
    // The hash of some content is the same each time. That of a commit is not.
    varies: (found, { command }) =>
      /\bgit\b/.test(command) &&
      !/\b(?:diff|hash-object|ls-files|ls-tree)\b/.test(command) &&
      /\d/.test(found) &&
      /[a-f]/.test(found),
  },
]

/**
 * What in newly recorded output varies, and is not covered by `rules`.
 * @param steady gives text that is known not to vary, such as the guide's own commands.
 */
export function varyingIn(
  output: string,
  rules: OutputRules,
  context: RuleContext,
  steady: () => string,
): Varying | undefined {
  // There is no telling what the project's own sanitiser has put in on purpose.
  if (rules.sanitisers.some((rule) => 'name' in rule)) return undefined
  const start = output.slice(0, LONGEST)
  if (!search(start, context.command, '')) return undefined
  const replacements = rules.sanitisers.flatMap((rule) => ('replacement' in rule ? rule.replacement : []))
  return search(mask(start, rules, context), context.command, [steady(), ...replacements].join('\n'))
}

function search(output: string, command: string, steady: string): Varying | undefined {
  const found: { comparator: string; example: string }[] = []
  let text = output
  for (const { comparator, patterns, varies = () => true } of KINDS) {
    const matches = patterns.flatMap((pattern) => [...text.matchAll(pattern)])
    const match = matches.find(({ 0: example, index, input }) => {
      const before = input.slice(Math.max(0, index - 30), index).replace(/^[^]*\n/, '')
      const after = input.slice(index + example.length, index + example.length + 10)
      return varies(example, { before, after, command }) && !steady.includes(example)
    })
    if (!match) continue
    found.push({ comparator, example: match[0] })
    text = BUILT_IN[comparator].canonical(text, { mark: MARK, command })
  }
  return found[0] && { example: found[0].example, comparators: found.map(({ comparator }) => comparator) }
}
