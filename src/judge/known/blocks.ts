// How an entry names a block, and which block of a guide that is now.
import { digest } from '../../files/store.js'
import type { AsWritten, Check, Guide, LeftOut, Step } from '../../model/guide.js'
import type { Project } from '../../model/project.js'
import type { Test } from '../tests.js'
import { nameOfPage } from './file.js'
import { type Entry, keyOf } from './format.js'

/** What can be a known failure: a block of a page, whether it can run or not, or a step or a check of a script. */
export type Subject = Step | LeftOut | Check

export type BlockName = Omit<Entry, 'cause'>

export function subjectOf(test: Test, { steps, checks, leftOut }: Guide): Subject | undefined {
  if (test.kind === 'outcome') return steps[test.index] ?? checks[test.index - steps.length]
  return test.kind === 'left out' ? leftOut?.find(({ name }) => name === test.name) : undefined
}

/** In the order of the page. The blocks of earlier chapters are among them if the guide has those as its own. */
export function namesOfBlocks(guide: Guide, project: Project): Map<Subject, BlockName> {
  const { steps, checks, leftOut = [], scenario, prose } = guide
  const placed = [
    ...leftOut.map((subject) => ({ subject, place: subject.stepsBefore })),
    ...[...steps, ...checks].map((subject, index) => ({ subject, place: index + 0.5 })),
  ]
  const names = new Map<Subject, BlockName>()
  const counts = new Map<string, number>()
  for (const { subject } of placed.sort((a, b) => a.place - b.place)) {
    const { page, title, text } = asWritten(subject, prose.file)
    const hash = digest(text).slice(0, 12)
    const name = { page: nameOfPage(page, project), block: title, hash, scenario: scenario ?? undefined }
    const nth = (counts.get(keyOf(name)) ?? 0) + 1
    counts.set(keyOf(name), nth)
    names.set(subject, nth > 1 ? { ...name, nth } : name)
  }
  return names
}

function asWritten(subject: Subject, page: string): AsWritten {
  const written = 'asWritten' in subject ? subject.asWritten : undefined
  return written ?? { page, title: subject.name, text: textInScript(subject) }
}

function textInScript(subject: Subject): string {
  if ('statement' in subject) return subject.statement.command
  if ('statements' in subject) return subject.statements.map(({ command }) => command).join('\n')
  return 'target' in subject ? `${subject.target}\n${subject.bytes ?? subject.source}` : subject.name
}

/** The entry of each block that has one. */
export function matchEntries<E extends Entry>(
  names: ReadonlyMap<Subject, BlockName>,
  entries: readonly E[],
): Map<Subject, E> {
  const byKey = new Map([...names].map(([subject, name]) => [keyOf(name), subject]))
  const matched = new Map<Subject, E>()
  for (const entry of entries) if (byKey.has(keyOf(entry))) matched.set(byKey.get(keyOf(entry))!, entry)
  // Of blocks with the same text, an earlier one may have been mended or removed, so that the others have moved up.
  for (const entry of entries.filter((each) => each.nth && !byKey.has(keyOf(each)))) {
    const isTwin = (name: BlockName): boolean => keyOf({ ...name, nth: entry.nth }) === keyOf(entry)
    const free = [...names].findLast(([subject, name]) => !matched.has(subject) && isTwin(name))
    if (free) matched.set(free[0], entry)
  }
  return matched
}
