import { relative } from 'node:path'
import { withOwnCommand } from '../../diagnostics/advice.js'
import type { Cause } from '../../diagnostics/codes.js'
import { type Diagnostic, distinct, gathering } from '../../diagnostics/diagnostic.js'
import { report } from '../../files/report.js'
import { Baseline, type FoundFailure } from '../../judge/known/baseline.js'
import { IN_WORDS, OF_THE_PAGE } from '../../judge/known/causes.js'
import { knownFailuresFile, readKnownFailures } from '../../judge/known/file.js'
import { dropEntriesOfGonePages } from '../../judge/known/gone-pages.js'
import { settingsOf } from '../../model/options/settings.js'
import type { Project } from '../../model/project.js'
import { unusedRules } from '../../read/unused-rules.js'
import { GUIDES_AT_ONCE } from '../../vitest/running/schedule.js'
import { counted, readArguments, say } from '../command.js'
import { findProjects, FOLDER_FLAGS, FOLDER_HELP } from '../config.js'
import { forAll, type Selected, selectGuides } from '../select.js'
import { faultsOfWholeProject } from './check.js'

export const help = `Usage: vitest-guides baseline [guide…]

Runs the guides, and records each block that fails in snapshots/known-failures.json. Its test is then skipped for as long
as it fails, so that only new failures are red. Entries of blocks that pass, or are gone, are dropped.

${FOLDER_HELP}`

const DOUBTS: Partial<Record<Cause, string>> = {
  output: ', so the page is likely out of date',
  exit: ', so the page may be out of date',
  gap: ', or else the page is out of date',
}

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = readArguments(args, FOLDER_FLAGS)
  const projects = await findProjects(values)
  const sources = await selectGuides(projects, positionals)
  const isWhole = !positionals.length && values.dir === undefined
  const baselines = new Map(
    [...new Set(sources.map(({ project }) => project))].map((project) => {
      const own = sources.filter((source) => source.project === project)
      return [project, new Baseline(project, own)]
    }),
  )
  const runGuide = (source: Selected): Promise<void> => baselines.get(source.project)!.run(source)
  say(`Running ${counted(sources.length, 'guide')}…`)
  // Guides that share a network may compete for a port, and what fails of that must not be recorded.
  await forAll(sources.filter(isApart), runGuide, GUIDES_AT_ONCE)
  await forAll(
    sources.filter((source) => !isApart(source)),
    runGuide,
  )

  const faults: Diagnostic[] = []
  for (const baseline of baselines.values()) {
    const before = readKnownFailures(baseline.project).length
    await baseline.record()
    if (isWhole) await dropEntriesOfGonePages(baseline.project)
    tell(baseline, before)
    faults.push(...baseline.faults)
  }
  if (isWhole) faults.push(...((await gathering(faults, whatStrictForbids(projects))) ?? []))
  if (!faults.length) return
  const text = report(distinct(faults), process.cwd())
  console.error(
    `\n${text}\n\nThat could not be recorded, and stays red until you mend it. Only a block of the guides that were run can be a known failure.`,
  )
  process.exitCode = 1
}

function isApart({ project, style }: Selected): boolean {
  return (
    style !== undefined && !style.image && settingsOf(project.root, project, style.settings).sandbox?.network === false
  )
}

async function whatStrictForbids(projects: readonly Project[]): Promise<Diagnostic[]> {
  const rules = (await Promise.all(projects.map(unusedRules))).flat().filter(({ isStrict }) => isStrict)
  return projects.some(({ strict }) => strict) ? [...(await faultsOfWholeProject(projects, true)), ...rules] : rules
}

/** @param before how many entries the file had. */
function tell({ project, failures, skipped }: Baseline, before: number): void {
  const causes = Object.keys(IN_WORDS) as Cause[]
  for (const cause of [...causes.filter((each) => !OF_THE_PAGE.includes(each)), ...OF_THE_PAGE.toReversed()]) {
    const lines = failures
      .filter((each) => each.cause === cause)
      .sort(byPlace)
      .map(describe)
    if (lines.length) say(`\n${cause} (${lines.length}): ${IN_WORDS[cause]}${DOUBTS[cause] ?? ''}\n${lines.join('\n')}`)
  }
  for (const [name, reason] of skipped) say(`\n${name} did not run, and keeps its entries: ${reason}`)
  const file = relative('.', knownFailuresFile(project))
  const after = readKnownFailures(project).length
  const fresh = failures.filter(({ isOld }) => !isOld).length
  if (!before && !after) return say('\nThere is no known failure to record.')
  say(`\nRecorded ${counted(fresh, 'new failure')}. ${file} had ${before}, and now has ${after}. Commit it.`)
  const rot = failures.filter(({ cause }) => OF_THE_PAGE.includes(cause)).sort(byPlace)
  if (!rot.length) return
  say(
    `${counted(rot.length, 'block')} ran and went wrong, which looks like true rot: readers still meet it, though the tests are green.`,
  )
  const example = rot.find(({ cause }) => cause === 'output')
  if (example) say(withOwnCommand(`To accept a block's new output, name it: run "vitest run ${placeOf(example)} -u".`))
}

function describe(failure: FoundFailure): string {
  const { guide, step, isOld } = failure
  return `  ${placeOf(failure)}: ${step.name}${guide.scenario === null ? '' : ` [${guide.scenario}]`}${isOld ? '' : ' (new)'}`
}

function placeOf({ at }: FoundFailure): string {
  return `${relative('.', at.file)}:${at.line}`
}

function byPlace({ at: a }: FoundFailure, { at: b }: FoundFailure): number {
  return a.file.localeCompare(b.file) || a.line - b.line
}
