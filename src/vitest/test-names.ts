// Vitest applies -t only after it has collected a file. This says what it could select, without that.
import { collecting, diagnosticsOf } from '../diagnostics/diagnostic.js'
import { readTextOrEmpty } from '../files/text.js'
import { readSnapshots } from '../judge/goldens/snapshots.js'
import { PROSE_TEST, READER_TEST } from '../judge/tests.js'
import type { Project } from '../model/project.js'
import type { GuideSource } from '../read/discover.js'
import { evaluateScript } from '../read/script/evaluate.js'
import { matchName } from './names.js'
import type { Catalogue } from './watching/catalogue.js'

/** Up to this many test files, it costs little to have Vitest list the tests that it skips. */
const MOST_LISTED = 12

/** The test files that are worth collecting under `-t`. One is always kept, since Vitest fails when there are none. */
export async function filesFor(pattern: RegExp, catalogue: Catalogue, project: Project): Promise<string[]> {
  const all = catalogue.testFiles
  if (all.length <= MOST_LISTED) return all
  const kept: string[] = []
  for (const file of all) if (await mayHoldMatch(pattern, catalogue.foundSourceOf(file), project)) kept.push(file)
  return kept.length ? kept : all.slice(0, 1)
}

/** Whether the pattern could mean a test of a guide that cannot be loaded, so that its tests' names are guessed. */
export function mayMeanBroken(pattern: RegExp, name: string, file: string, snapshotPath?: string): boolean {
  const text = readTextOrEmpty(file)
  const steps = [...text.matchAll(/(?:step\s+"|\bname="?|^[\s>]*\$ )([^"\n]+)/gm)].map(([, step]) => step!)
  const recorded = (snapshotPath && collecting([], () => [...readSnapshots(snapshotPath).keys()])) || []
  const guesses = [
    [name],
    ...['', ...steps].map((step) => [name, step]),
    ...recorded.map((key) => key.slice(0, -' 1'.length).split(' > ')),
  ]
  return mentions(pattern, name) || guesses.some((names) => matches(pattern, names))
}

async function mayHoldMatch(pattern: RegExp, { name, dir, scripts }: GuideSource, project: Project): Promise<boolean> {
  if (!scripts.length || mentions(pattern, name)) return true
  const script = await evaluateScript(dir, scripts, project).catch((error) => void diagnosticsOf(error))
  if (!script) return true
  const { Steps = {}, Scenarios = {}, Checks = [] } = script.raw
  // How often a step is repeated, and so what its tests are called, is up to the prose.
  if (Object.values(Steps).some((step) => [step, ...Object.values(step.For ?? {})].some((each) => each.Repeatable)))
    return true
  const checks = Checks.map((check) => (typeof check === 'string' ? check : check.Name))
  const tests = [...Object.keys(Steps).map((step) => step.normalize()), ...checks, PROSE_TEST, READER_TEST]
  const suites = [[name], ...Object.keys(Scenarios).map((scenario) => [name, scenario])]
  return suites.some((suite) => tests.some((test) => matches(pattern, [...suite, test])))
}

/** The source of a pattern has a backslash before each slash. */
function mentions({ source }: RegExp, name: string): boolean {
  return source.replaceAll('\\/', '/').includes(name)
}

function matches(pattern: RegExp, names: readonly string[]): boolean {
  return matchName(pattern, names.join(' > ')) !== null
}
