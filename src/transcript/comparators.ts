// Each pattern starts where a word does, so that a very long line takes linear time.
import type { BUILT_IN_COMPARATORS } from '../model/options/options.js'

/** What every match becomes. Output never holds it, since a terminal shows nothing for it. */
export const MARK = '\0'

type BuiltIn = (output: string, command: string) => string

const marking =
  (...patterns: RegExp[]): BuiltIn =>
  (output) =>
    patterns.reduce((text, pattern) => text.replace(pattern, MARK), output)

const NUMBER = String.raw`\d{1,20}(?:\.\d{1,64})?(?:[eE][+-]?\d{1,3})?`
const SPAN = `${NUMBER}(?:[hm]|[nuµμm]?s| ?(?:[nuµμm]?s|secs?|mins?|(?:milli|micro|nano)?seconds?|minutes?|hours?))`
export const DURATION = new RegExp(String.raw`(?<![\w.-])${SPAN}(?: ?${SPAN}){0,3}(?![\w/-])`, 'g')

const DAY = '(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)'
const MONTH = '(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)'
const MINUTES = String.raw`(?:[01]\d|2[0-3]):[0-5]\d`
const SECONDS = String.raw`:[0-6]\d(?:[.,]\d{1,9})?`
const ZONE = String.raw`(?:Z| ?[+-]\d\d:?\d\d| (?:UTC|GMT|[A-Z]{1,2}[SDE]T|[AP]M)\b){0,2}`
const TIME = `${MINUTES}(?:${SECONDS})?${ZONE}`
export const TIMESTAMP = new RegExp(
  String.raw`(?<![\w.]|[0-9a-f]{2}:)(?:${[
    String.raw`\d{4}[-/](?:0\d|1[0-2])[-/][0-3]\d(?:[T ]${TIME})?`,
    String.raw`(?:${DAY},? )?\d\d?[ /]${MONTH}[ /]\d{4}[ :]${TIME}`,
    String.raw`(?:${DAY} )?${MONTH} {1,2}\d\d? (?:\d{4} )?${TIME}(?: \d{4}\b${ZONE})?`,
    `${MINUTES}${SECONDS}${ZONE}`,
  ].join('|')})(?!\d|:[0-9a-f]{2})`,
  'g',
)

export const UUID = /\b[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}\b/gi
export const HASH = /(?<![\w-])[0-9a-f]{7,64}(?![\w-])/g
export const PORTS = [
  /(?<=(?:\blocalhost|\b(?:\d{1,3}\.){3}\d{1,3}|\[[0-9a-f:]{2,39}\]|:\/\/[\w.-]{1,253}|(?:^|\s)(?:\*|::)?):)\d{2,5}(?![\w:])/gm,
  /(?<=\bport:? ?[ =])\d{2,5}\b/gi,
]
export const GO_TEST_TIMES = [
  /(?<=^ *--- (?:PASS|FAIL|SKIP): \S+ \()\d+(\.\d+)?s(?=\)$)/gm,
  /(?<=^(?:ok|FAIL) *\t\S+\t)(\d+(\.\d+)?s|\(cached\))/gm,
]

const goTest = marking(...GO_TEST_TIMES)

export const BUILT_IN: Record<(typeof BUILT_IN_COMPARATORS)[number], BuiltIn> = {
  durations: marking(DURATION),
  timestamps: marking(TIMESTAMP),
  uuids: marking(UUID),
  // One short hash in 27 is all digits. That passes for a hash only in the output of git.
  'git-hashes': (output, command) =>
    output.replace(HASH, (word) =>
      word.length >= 40 || /\bgit\b/.test(command) || (/\d/.test(word) && /[a-f]/.test(word)) ? MARK : word,
    ),
  ports: marking(...PORTS),
  'go-test': goTest,
  'go-bench': (output, command) =>
    goTest(output, command)
      .replace(/^cpu: .*\n/gm, '')
      .replace(/^(goos|goarch): .*/gm, `$1: ${MARK}`)
      .replace(/^(Benchmark\S*?)(?:-\d+)?[ \t]+\d+[ \t]+[\d.]+ ns\/op(.*)/gm, (_, name: string, rest: string) =>
        [name, MARK, ...rest.replace(/[\d.]+ MB\/s/, MARK).split(/\s+/)].join(' '),
      ),
  whitespace: (output) => output.replace(/[ \t]+/g, ' '),
}
