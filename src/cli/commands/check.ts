import { join, relative } from 'node:path'
import { collecting, type Diagnostic, distinct, gathering } from '../../diagnostics/diagnostic.js'
import { report } from '../../files/report.js'
import { readSnapshots } from '../../judge/goldens/snapshots.js'
import { matchEntries, namesOfBlocks } from '../../judge/known/blocks.js'
import { readKnownFailures } from '../../judge/known/file.js'
import { entriesOfGonePages } from '../../judge/known/gone-pages.js'
import type { Project } from '../../model/project.js'
import { describeBlock, type ListedBlock } from '../../page/listing.js'
import { unmatchedGlobs } from '../../read/find-pages.js'
import { loadGuides } from '../../read/load.js'
import { unusedRules } from '../../read/unused-rules.js'
import { describeOrphan, findOrphans } from '../../render/orphans/find.js'
import { faultsOfSettings, unmatchedInputs } from '../../run/preparation/faults.js'
import { counted, readArguments, say } from '../command.js'
import { findProjects, FOLDER_FLAGS, FOLDER_HELP } from '../config.js'
import { type Selected, selectGuides } from '../select.js'

export const help = `Usage: vitest-guides check [guide…] [--json]

Loads and validates guides and their settings, with the project's rules and remark plugins. Nothing is run.
For plain Markdown it says which blocks of commands will not run and why, and which rule has decided each block.

  --json            print how each block of each page is read, faults or not
${FOLDER_HELP}`

interface Findings {
  readonly pages: { readonly file: string; readonly blocks: readonly ListedBlock[] }[]
  readonly faults: Diagnostic[]
  readonly notices: Diagnostic[]
}

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = readArguments(args, { ...FOLDER_FLAGS, json: { type: 'boolean' } })
  const projects = await findProjects(values)
  const tell = (diagnostics: readonly Diagnostic[]): void => {
    if (diagnostics.length) console.error(report(distinct(diagnostics), process.cwd()))
  }
  // These come first, since they may be why there is no guide to select.
  const ofWholeProject = positionals.length ? [] : await faultsOfWholeProject(projects, values.dir === undefined)
  tell(ofWholeProject)

  const sources = await selectGuides(projects, positionals)
  const findings: Findings = { pages: [], faults: [], notices: [] }
  for (const source of sources) await gathering(findings.faults, inspect(source, projects[0]!.root, findings))
  const { pages, faults, notices } = findings
  const unused = positionals.length ? [] : (await Promise.all(projects.map(unusedRules))).flat()
  tell([...notices, ...faults, ...unused])
  const hasFailed =
    faults.length > 0 ||
    unused.some(({ isStrict }) => isStrict) ||
    (projects.some(({ strict }) => strict) && ofWholeProject.length > 0)
  if (hasFailed) process.exitCode = 1

  if (values.json) {
    const printed = pages.map((page) => ({ ...page, blocks: page.blocks.map(({ printed }) => printed) }))
    return say(JSON.stringify({ pages: printed }, null, 2))
  }
  const blocks = pages.flatMap(({ file, blocks }) => blocks.map((block) => ({ ...block, file })))
  const described = blocks.flatMap((block) => {
    const description = describeBlock(block)
    return description === undefined ? [] : `${block.file}:${block.printed.line}: ${description}`
  })
  if (described.length) say(described.join('\n'))
  if (!hasFailed) say(`Checked ${counted(sources.length, 'guide')}: no faults.`)
  const commands = blocks.filter(({ printed }) => printed.role === 'commands' || printed.role === 'unread')
  const running = commands.filter(({ isUsed }) => isUsed)
  if (pages.length) say(`${running.length} of ${counted(commands.length, 'block')} of commands will run.`)
}

/** @param hasAllGuides whether the folder of guides is the one that the snapshots were recorded from. */
export async function faultsOfWholeProject(projects: readonly Project[], hasAllGuides: boolean): Promise<Diagnostic[]> {
  const orphans = hasAllGuides ? await findOrphans(projects) : []
  const unmatched = await Promise.all(projects.map(unmatchedGlobs))
  const inputs = await Promise.all(projects.map(unmatchedInputs))
  // A damaged file is reported with the guides.
  const gone = collecting([], () => projects.flatMap(entriesOfGonePages)) ?? []
  return [...unmatched.flat(), ...inputs.flat(), ...gone, ...orphans.flatMap(describeOrphan)]
}

/** @param top the folder from which pages are named. */
async function inspect(source: Selected, top: string, { pages, faults, notices }: Findings): Promise<void> {
  const file = join(relative(top, source.project.root), source.name)
  const guides = await loadGuides(source, source.project, { onBlocks: (blocks) => pages.push({ file, blocks }) })
  // A guide's languages and scenarios share its settings.
  if (guides[0]) faults.push(...(await faultsOfSettings(guides[0], source.project)))
  for (const guide of guides) {
    notices.push(...guide.notices)
    const known = matchEntries(namesOfBlocks(guide, source.project), readKnownFailures(source.project))
    for (const leftOut of guide.leftOut ?? []) (known.has(leftOut) ? notices : faults).push(...leftOut.faults)
    readSnapshots(guide.snapshotFile)
  }
}
