// The line with which a run ends: how many tests of guides passed and what they checked, and why the others did not.
import type { TestModule } from 'vitest/node'
import type { Cause } from '../../diagnostics/codes.js'
import type { Checked } from '../../transcript/verdict.js'
import type { GuideMeta } from '../meta.js'

const CHECKED: Record<Checked, string> = { output: 'on output', exit: 'on exit code only', file: 'on a file' }

const CAUSED: Record<Cause, string> = {
  output: 'on output',
  exit: 'on exit code',
  program: 'for a missing program',
  file: 'for a missing file',
  network: 'for the network',
  input: 'for want of input',
  time: 'out of time',
  unreadable: 'unreadable',
  varies: 'varying',
  gap: 'after a gap',
}

export function closingLines(modules: readonly TestModule[]): string[] {
  const tests = modules.flatMap(({ children }) => [...children.allTests()])
  const metasOf = (state: string): GuideMeta[] =>
    tests.filter((test) => test.result().state === state).map((test) => test.meta() as GuideMeta)
  const [passed, failed] = [metasOf('passed'), metasOf('failed')]
  const known = metasOf('skipped').filter(({ cause }) => cause)
  // A test that a filter has left out has no note.
  const skipped = tests.map((test) => test.result()).filter((result) => result.state === 'skipped' && result.note)
  const broken = modules.filter((module) => module.errors().length).length
  const counts = [
    passed.length > 0 && `${passed.length} passed${breakdown(passed, 'checked', CHECKED)}`,
    failed.length > 0 && `${failed.length} failed${breakdown(failed, 'cause', CAUSED)}`,
    known.length > 0 &&
      `${known.length} known ${known.length === 1 ? 'failure' : 'failures'}${breakdown(known, 'cause', CAUSED)}`,
    skipped.length > known.length && `${skipped.length - known.length} skipped`,
    broken > 0 && `${broken} ${broken === 1 ? 'file' : 'files'} with other faults`,
  ].filter(Boolean)
  const cached = passed.filter(({ cached }) => cached).length
  const notRunAgain = `${cached === 1 ? 'step was' : 'steps were'} cached, and not run again. PREGUIDE_SKIP_CACHE=true runs all.`
  return [...(cached ? [`${cached} ${notRunAgain}`] : []), ...(counts.length ? [`Guides: ${counts.join(', ')}`] : [])]
}

function breakdown(metas: readonly GuideMeta[], field: keyof GuideMeta, phrases: Record<string, string>): string {
  const parts = Object.entries(phrases).flatMap(([kind, phrase]) => {
    const count = metas.filter((meta) => meta[field] === kind).length
    return count ? `${count} ${phrase}` : []
  })
  return parts.length ? ` (${parts.join(', ')})` : ''
}
