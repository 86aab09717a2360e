// The text of known-failures.json, which docs/known-failures.md describes.
import { type Cause, CAUSES } from '../../diagnostics/codes.js'
import { fault, messageOf, type Position, positionsIn } from '../../diagnostics/diagnostic.js'
import { suggest } from '../../diagnostics/suggest.js'
import { attempt } from '../../files/attempt.js'

export interface Entry {
  readonly page: string
  /** For people to know the block by. It takes no part in matching. */
  readonly block: string
  readonly cause: Cause
  /** Of the block's text. */
  readonly hash: string
  /** Which of the page's blocks with that very text it is. The first has none. */
  readonly nth?: number
  readonly scenario?: string
}

export interface StoredEntry extends Entry {
  readonly at: Position
}

const VERSION = 1
const FIELDS = ['page', 'block', 'cause', 'hash', 'nth', 'scenario']
const CAUSE_NAMES: readonly string[] = [...new Set(Object.values(CAUSES))]
/** The list's last item. With it every entry ends in a comma, so that no other line changes when one goes. */
const END = 'end'
const HEAD = ['{', `  "version": ${VERSION},`, '  "failures": [']
const TAIL = [`    "${END}"`, '  ]', '}', '']
const REMEDY = 'Mend it, restore the file from git, or remove the file and run "vitest-guides baseline".'

/** The same for two entries that name one block. */
export function keyOf({ page, hash, nth = 1, scenario }: Omit<Entry, 'cause'>): string {
  return JSON.stringify([page, hash, nth, scenario])
}

export function readEntries(text: string, file: string): StoredEntry[] {
  const positionOf = positionsIn(file, text)
  const damaged = (offset: number, problem: string, remedy = REMEDY): Error =>
    fault('damaged-known-failures', positionOf(Math.max(0, offset)), `${problem} ${remedy}`)
  const conflict = text.search(/^(?:<{7}|={7}|>{7})/m)
  if (conflict >= 0)
    throw damaged(conflict, 'the known failures have a merge conflict.', 'Settle it, and remove its marks.')
  const data = attempt((): unknown => JSON.parse(text))
  if (data === undefined) throw damaged(endOfJson(text), 'the known failures are not valid JSON here.')

  const { version, failures, ...others } = (data ?? {}) as Record<string, unknown>
  const versionAt = text.indexOf('"version"')
  if (typeof version === 'number' && version > VERSION)
    throw damaged(
      versionAt,
      `the known failures have version ${version}, which is newer than ${VERSION}.`,
      'Upgrade vitest-guides.',
    )
  if (version !== VERSION) throw damaged(versionAt, `the known failures must have "version": ${VERSION}.`)
  if (!Array.isArray(failures))
    throw damaged(text.indexOf('"failures"'), 'the known failures must have a list, "failures".')
  const [other] = Object.keys(others)
  if (other !== undefined)
    throw damaged(text.indexOf(JSON.stringify(other)), `the known failures have an unknown field "${other}".`)

  const starts = startsOfItems(text)
  return failures.flatMap((item: unknown, index) => {
    if (item === END) return []
    const start = starts[index]!
    const problem = problemOf(item)
    if (!problem) return { ...(item as Entry), at: positionOf(start) }
    const within = problem.field ? text.slice(start, starts[index + 1]).search(`"${problem.field}"\\s*:`) : 0
    throw damaged(start + Math.max(0, within), `this known failure ${problem.text}`)
  })
}

function problemOf(item: unknown): { field?: string; text: string } | undefined {
  if (typeof item !== 'object' || !item || Array.isArray(item)) return { text: 'must be an object.' }
  const fields = item as Record<string, unknown>
  const unknown = Object.keys(fields).find((name) => !FIELDS.includes(name))
  if (unknown !== undefined) return { text: `has an unknown field "${unknown}". ${suggest(unknown, FIELDS)}` }
  const texts = ['page', 'block', 'cause', 'hash', ...('scenario' in fields ? ['scenario'] : [])]
  const field = texts.find((name) => typeof fields[name] !== 'string')
  if (field) return { field, text: `must have a string for "${field}".` }
  const { cause, nth = 1 } = item as Entry
  if (!CAUSE_NAMES.includes(cause))
    return { field: 'cause', text: `has an unknown cause "${cause}". ${suggest(cause, CAUSE_NAMES)}` }
  return Number.isInteger(nth) && nth > 0 ? undefined : { field: 'nth', text: 'must have 1, 2, 3… for "nth".' }
}

/** The offset of the first character with which the text can no longer become JSON. Node names it for only some faults. */
function endOfJson(text: string): number {
  const mayGoOn = (length: number): boolean => {
    try {
      JSON.parse(text.slice(0, length))
      return true
    } catch (error) {
      const message = messageOf(error)
      return message.startsWith('Unexpected end') || Number(/ at position (\d+)/.exec(message)?.[1]) >= length
    }
  }
  let [low, high] = [0, text.length]
  while (low < high) {
    const middle = (low + high + 1) >> 1
    if (mayGoOn(middle)) low = middle
    else high = middle - 1
  }
  return Math.min(low, text.trimEnd().length)
}

/** The offset of each item of the one list in a JSON object. */
function startsOfItems(text: string): number[] {
  const starts: number[] = []
  let depth = 0
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\]|\\.)*"|[{}[\]]|[\w.+-]+/g)) {
    if (token === '}' || token === ']') depth--
    else if (depth === 2) starts.push(index)
    if (token === '{' || token === '[') depth++
  }
  return starts
}

/**
 * The text for `wanted`, made from the old one by changing only the lines of entries that come, go or change. Git takes
 * changes to neighbouring lines for a conflict, so a blank line stands between entries, and stays when one of them goes.
 */
export function writeEntries(wanted: readonly Entry[], old: readonly StoredEntry[] = [], oldText = ''): string {
  const waiting = [...new Map(wanted.map((entry) => [keyOf(entry), entry])).values()].sort(inOrder)
  const lines: string[] = []
  for (const slot of slotsIn(oldText, old) ?? [undefined]) {
    while (slot && waiting.length && inOrder(waiting[0]!, slot) < 0) insert(lines, waiting.shift()!)
    if (!slot) lines.push('')
    else if (waiting.length && inOrder(waiting[0]!, slot) === 0) lines.push(lineOf(waiting.shift()!))
  }
  for (const entry of waiting) insert(lines, entry)
  return [...HEAD, ...lines, ...TAIL].join('\n')
}

/** What each line of the list holds. There is nothing to keep of a file that was laid out anew, as by a formatter. */
function slotsIn(text: string, entries: readonly StoredEntry[]): (Entry | undefined)[] | undefined {
  const byLine = new Map(entries.map((entry) => [entry.at.line, entry]))
  const body = text.split('\n').slice(HEAD.length, -TAIL.length)
  const slots = body.map((_, index) => byLine.get(HEAD.length + index + 1))
  return [...HEAD, ...slots.map((slot) => (slot ? lineOf(slot) : '')), ...TAIL].join('\n') === text ? slots : undefined
}

/** A new entry takes the place that an old one has left, if there is one. */
function insert(lines: string[], entry: Entry): void {
  if (lines.at(-1) === '' && lines.at(-2) === '') lines.pop()
  lines.push(lineOf(entry), '')
}

function lineOf(entry: Entry): string {
  const given = FIELDS.map((name) => [name, entry[name as keyof Entry]]).filter(([, value]) => value !== undefined)
  return `    { ${given.map(([name, value]) => `"${name}": ${JSON.stringify(value)}`).join(', ')} },`
}

/** By code units, which is the same in every locale. */
function inOrder(a: Entry, b: Entry): number {
  for (const field of ['page', 'block', 'hash', 'scenario'] as const) {
    const [first, second] = [a[field] ?? '', b[field] ?? '']
    if (first !== second) return first < second ? -1 : 1
  }
  return (a.nth ?? 1) - (b.nth ?? 1)
}
