// What `adopt` tells of the pages. It has to fit a screen or two, however many there are.
import { briefOf, describePosition, type Diagnostic, distinct } from '../diagnostics/diagnostic.js'
import type { Skipped } from '../page/meaning/items.js'
import { quoted } from '../transcript/excerpt.js'
import type { Guess } from './guess/guess.js'
import type { AdoptedPage } from './pages.js'
import { type Diagnosis, lineOf } from './trial/diagnose.js'
import type { Tried } from './trial/trial.js'

const MOST_ROWS = 20
const MOST_PLACES = 3
/** Of what becomes a known failure, each block is worth a look. */
const MOST_KNOWN_PLACES = 40

/** @param tried is missing if the pages were not run. */
export function summaryOf(pages: readonly AdoptedPage[], { skips, style }: Guess, tried?: readonly Tried[]): string {
  const diagnoses = tried && oneForEachBlock(tried.flatMap((each) => each.diagnoses))
  const found = (wanted: Diagnosis['kind']): Diagnosis[] => diagnoses?.filter(({ kind }) => kind === wanted) ?? []
  const teardowns = tried?.flatMap(({ teardownFault, pages }): [string, string][] =>
    teardownFault ? [[describeTeardown(teardownFault), `${pages[0]!.name}:1`]] : [],
  )
  const place = (at: Diagnosis['at']): string => describePosition(at, process.cwd()).replace(/:\d+$/, '')
  const known = (kind: Diagnosis['kind']): string[] =>
    grouped(
      found(kind).map(({ at, why }) => [why!, place(at)]),
      MOST_KNOWN_PLACES,
    )
  const reasons = new Map(skips.map(({ pattern, reason }) => [String(pattern), reason]))
  const unshown = found('passes').filter(({ isUnshown }) => isUnshown).length
  const groupOf = ({ pattern, group, reason }: Skipped): string => reasons.get(String(pattern)) ?? group ?? reason
  const skipped = pages.flatMap(({ name, blocks }) =>
    blocks.flatMap(({ skipped, printed }): [string, string][] =>
      skipped ? [[groupOf(skipped), `${name}:${printed.line}`]] : [],
    ),
  )
  return [
    tableOf(pages, diagnoses),
    unshown
      ? `Of those that pass, ${unshown} ${unshown > 1 ? 'show' : 'shows'} no output: only the exit code is checked.`
      : '',
    section(
      'Out of date',
      found('out of date').map(({ at, why }) => `${place(at)}  ${why}`),
    ),
    section('Not the same twice', known('varies')),
    section('Cannot run here', known('cannot run')),
    section('The teardown fails', grouped(teardowns ?? [])),
    section(
      'Cannot be read',
      pages.flatMap(firstFaults).map((fault) => `${place(fault.at)}  ${briefOf(fault)}`),
    ),
    section('Skipped', grouped(skipped)),
    section(
      'Left out of blocks that run',
      Object.keys(style.replace ?? {}).map((each) => quoted(each)),
    ),
  ]
    .filter(Boolean)
    .join('\n\n')
}

/** Where scenarios share a block, the worst counts. A block that is no commands counts only if it fails. */
function oneForEachBlock(diagnoses: readonly Diagnosis[]): Diagnosis[] {
  const byPlace = new Map<string, Diagnosis>()
  for (const each of diagnoses) {
    const { page, step, kind } = each
    const place = `${page.name}:${lineOf(step)}`
    const isWorse = (byPlace.get(place)?.kind ?? 'passes') === 'passes' || kind === 'out of date'
    if (isWorse && (kind !== 'passes' || (step.kind === 'command' && !step.informationOnly))) byPlace.set(place, each)
  }
  return [...byPlace.values()]
}

function describeTeardown(fault: Diagnostic): string {
  const command = fault.detail?.split('\n')[0]
  return command ? `${briefOf(fault)}: ${quoted(command)}` : briefOf(fault)
}

/** The first fault of each block. */
function firstFaults({ faults, blocks }: AdoptedPage): Diagnostic[] {
  const firsts = new Map<number, Diagnostic>()
  for (const each of distinct(faults).toSorted((a, b) => a.at.line - b.at.line)) {
    const block = blocks.findLast(({ printed }) => printed.line <= each.at.line)?.printed
    const line = block?.role === 'unread' ? block.line : each.at.line
    if (!firsts.has(line)) firsts.set(line, each)
  }
  return [...firsts.values()]
}

function tableOf(pages: readonly AdoptedPage[], diagnoses?: readonly Diagnosis[]): string {
  const head = diagnoses
    ? ['Blocks', 'Pass', 'Out of date', 'Vary', 'Cannot run', 'Left out']
    : ['Blocks', 'Will run', 'Left out']
  const countsOf = (some: readonly AdoptedPage[]): number[] => {
    const blocks = some.flatMap((page) => page.blocks)
    const leftOut = blocks.filter(({ isUsed }) => !isUsed).length
    if (!diagnoses) return [blocks.length, blocks.length - leftOut, leftOut]
    const names = new Set(some.map(({ name }) => name))
    const kinds = diagnoses.filter(({ page }) => names.has(page.name)).map(({ kind }) => kind)
    const counts = ['passes', 'out of date', 'varies', 'cannot run'].map(
      (kind) => kinds.filter((each) => each === kind).length,
    )
    return [blocks.length, ...counts, leftOut]
  }
  // With too many pages, those that most need a look are shown.
  const weight = (page: AdoptedPage): number => countsOf([page])[diagnoses ? 2 : 0]!
  const shown = new Set(pages.toSorted((a, b) => weight(b) - weight(a)).slice(0, MOST_ROWS))
  const rest = pages.filter((page) => !shown.has(page))
  const rows = [
    ['Page', ...head],
    ...pages.filter((page) => shown.has(page)).map((page) => [page.name, ...countsOf([page])]),
    ...(rest.length ? [[`${rest.length} more`, ...countsOf(rest)]] : []),
    ...(pages.length > 1 ? [['All', ...countsOf(pages)]] : []),
  ].map((row) => row.map(String))
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]!.length))
  return rows
    .map((row) => row.map((cell, column) => (column ? cell.padStart(width(column)) : cell.padEnd(width(0)))).join('  '))
    .join('\n')
}

function section(title: string, lines: readonly string[]): string {
  if (!lines.length) return ''
  const more = lines.length > MOST_ROWS ? [`and ${lines.length - MOST_ROWS} more`] : []
  return [`${title}:`, ...[...lines.slice(0, MOST_ROWS), ...more].map((line) => `  ${line}`)].join('\n')
}

/** A line for each reason, with its first places. */
function grouped(entries: readonly (readonly [reason: string, place: string])[], most = MOST_PLACES): string[] {
  const places = new Map<string, string[]>(entries.map(([reason]) => [reason, []]))
  for (const [reason, place] of entries) places.get(reason)!.push(place)
  return [...places]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([reason, all]) => {
      const more = all.length > most ? ` and ${all.length - most} more` : ''
      const rows = all
        .slice(0, most)
        .map((place, index) => (index && index % MOST_PLACES === 0 ? `\n    ${place}` : ` ${place}`))
      return `${reason}\n   ${rows.join(',')}${more}`
    })
}
