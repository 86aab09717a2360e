import fs from 'node:fs'
import { join, relative } from 'node:path'
import { guessBuild } from '../../adopt/build.js'
import { guidesConfigText, linesToAdd, marked, vitestConfigText, writerOf } from '../../adopt/config-text.js'
import { findDocuments } from '../../adopt/documents.js'
import { guessStyle } from '../../adopt/guess/guess.js'
import { otherTestsIn } from '../../adopt/other-tests.js'
import { type AdoptedPage, readProposed } from '../../adopt/pages.js'
import type { Proposal } from '../../adopt/proposal.js'
import { summaryOf } from '../../adopt/summary.js'
import { recordUnjudged } from '../../adopt/trial/record.js'
import { AT_ONCE, type Unit, unitsOf } from '../../adopt/trial/runs.js'
import { Trial, type Tried } from '../../adopt/trial/trial.js'
import { parsed } from '../../bash/calls.js'
import { shellQuote } from '../../bash/quote.js'
import { diagnosticsOf, GuideError } from '../../diagnostics/diagnostic.js'
import { readTextOrEmpty } from '../../files/text.js'
import { writeAtomically } from '../../files/write.js'
import { knownFailuresFile, readKnownFailures } from '../../judge/known/file.js'
import { packagesWithBins } from '../../machine/host/own-command/packages.js'
import { whyNoSandbox } from '../../machine/sandbox/bubblewrap.js'
import { GUIDES_CONFIG, isGuidesConfig, type Project } from '../../model/project.js'
import { buildOf } from '../../run/preparation/build.js'
import { counted, readArguments, say, UsageError } from '../command.js'
import { canImportUs, commandsFor, configIn, findProject, isForGuides } from '../config.js'
import { forAll } from '../select.js'

export const help = `Usage: vitest-guides adopt [glob…] [--run] [--build] [--network]

Reads the README and the docs, or the pages that you name, and works out how they are written. It writes a config if
there is none, and else prints the lines to add. No page is ever edited.

  --run             also run the pages in the sandbox, learn what they need, and say what is out of date
  --build           with --run, first build the project's own tool. That runs as you, outside the sandbox
  --network         give the pages that install packages a network, and do not skip those commands`

const FLAGS = { run: { type: 'boolean' }, build: { type: 'boolean' }, network: { type: 'boolean' } } as const

const FOR_TUTORIALS =
  "A tutorial that edits its files or starts a server needs a few rules: see this package's docs/tutorial.md."

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = readArguments(args, FLAGS)
  if (values.build && !values.run) throw new UsageError('--build is for a run. Give --run too.')
  const found = await findProject()
  const config = configFor(found.root)
  const writer = fs.existsSync(config) ? writerOf(readTextOrEmpty(config)) : 'nobody'
  // A config that is still as adopt wrote it holds nothing of the user's, and is worked out anew.
  const project = writer ? { ...found, build: undefined, inputs: undefined, pages: [] } : found
  const noSandbox = await whyNoSandbox()
  const proposed = await propose(project, positionals, { hasSandbox: !noSandbox, mayInstall: Boolean(values.network) })
  if (!proposed) return
  let { proposal } = proposed

  let tried: Tried[] | undefined
  if (values.run && !noSandbox) {
    // A damaged file is reported before the wait, and not after it.
    readKnownFailures(project)
    const build = values.build ? (project.build ?? proposal.build?.command) : undefined
    if (values.build && !build)
      say('There is nothing to build: no page runs a program of a Go, Rust or Python project here.')
    tried = await tryOut(proposal, proposed.pages, { ...project, build })
    proposal = { ...proposal, lessons: new Map(tried.map(({ pages, lessons }) => [pages[0]!.name, lessons])) }
  }
  say(`Read ${counted(proposed.count, 'page')}; ${proposed.pages.length} with commands.\n`)
  say(`${summaryOf(proposed.pages, proposal, tried)}\n`)

  if (writer === 'adopt --run' && !tried)
    say(`${shown(config)} has what "adopt --run" has learnt, and is left as it is.`)
  else await writeConfig(proposal, config, { mayWrite: writer !== undefined, wasTried: tried !== undefined }, project)
  if (proposal.build)
    say(`Its "build" runs before the pages, as you and outside the sandbox: ${proposal.build.command}`)
  if (proposal.network || proposal.wantNetwork) say(aboutNetwork(proposal))
  if (proposal.chapters.length) say(FOR_TUTORIALS)
  const next = await nextSteps(tried, { proposal, project, globs: positionals, hasBuilt: Boolean(values.build) })
  say(`\n${noSandbox ? warning(noSandbox, project, values.run) : next}`)
}

/** The config that is there, or the one to write. A project that cannot import us has no use for a Vitest config. */
function configFor(root: string): string {
  const present = configIn(root)
  if (canImportUs(root)) return present ?? join(root, 'vitest.config.mjs')
  return present && isForGuides(present) ? present : join(root, GUIDES_CONFIG)
}

async function propose(
  project: Project,
  globs: readonly string[],
  { hasSandbox, mayInstall }: { hasSandbox: boolean; mayInstall: boolean },
): Promise<{ proposal: Proposal; pages: AdoptedPage[]; count: number } | void> {
  const documents = await findDocuments(project, globs)
  const count = documents.pages.length
  if (!count)
    throw new UsageError(
      globs.length
        ? `no page matches ${globs.join(' or ')}. Check the path.`
        : "there is no README or folder of docs here. Name the pages, as in: adopt 'manual/**/*.md'",
    )
  for (const glob of documents.unmatched) say(`${glob} matches no page, and is left out.`)

  const packages = packagesWithBins(project.root)
  const isOwn = (name: string): boolean =>
    packages.some((each) => each.name === name || each.bins.has(name)) ||
    fs.existsSync(join(project.root, 'node_modules/.bin', name))
  const guess = guessStyle(documents, isOwn, mayInstall)
  const proposal = { ...guess, include: documents.include, hasSandbox, lessons: new Map() }
  const pages = await readProposed(proposal, project)
  if (!pages.length) return say(`Read ${counted(count, 'page')}, and found no commands. No config was written.`)
  const commands = pages.flatMap(({ blocks }) =>
    blocks.flatMap(({ printed, isUsed }) => (isUsed && printed.role === 'commands' ? printed.commands : [])),
  )
  const programs = new Set(commands.flatMap((command) => parsed(command).calls.map(({ program }) => program)))
  const build = project.build ? undefined : await guessBuild(project.root, (name) => programs.has(name))
  return { proposal: { ...proposal, build }, pages, count }
}

async function tryOut(proposal: Proposal, pages: readonly AdoptedPage[], project: Project): Promise<Tried[]> {
  // A build that fails says nothing of the pages.
  await buildOf(project)
    ?.result()
    .catch((error: unknown) => {
      const message = `the build has failed, and nothing was written: ${project.build}\nTo use the program on your PATH, leave out --build. Then mend "build" in the config, or remove it.`
      throw new GuideError(diagnosticsOf(error).map((each) => ({ ...each, message })))
    })
  console.error(`Running ${counted(pages.length, 'page')} a few times, in the sandbox.`)
  const [trial, units, tried] = [new Trial(proposal, project), unitsOf(pages), new Map<Unit, Tried>()]
  let done = 0
  const tryUnit = async (unit: Unit): Promise<void> => {
    tried.set(unit, await trial.of(unit))
    for (const { name } of unit) console.error(`  ${++done}/${pages.length} ${name}`)
  }
  await forAll(units, tryUnit, AT_ONCE)
  console.error('')
  return units.map((unit) => tried.get(unit)!)
}

async function writeConfig(
  proposal: Proposal,
  file: string,
  { mayWrite, wasTried }: { mayWrite: boolean; wasTried: boolean },
  { root }: Project,
): Promise<void> {
  const others = isGuidesConfig(file) ? [] : await otherTestsIn(root)
  if (mayWrite) {
    writeAtomically(
      file,
      marked(isGuidesConfig(file) ? guidesConfigText(proposal) : vitestConfigText(proposal, others), wasTried),
    )
    return say(`Wrote ${shown(file)}. No page was changed.`)
  }
  const text = readTextOrEmpty(file)
  // A config that speaks of tests has chosen them.
  const unwanted = /\btest\s*:/.test(text) || /vitest\.config\.\w+$/.test(file) ? [] : others
  say(`Add these lines to ${shown(file)}:\n\n${linesToAdd(proposal, file, isForGuides(file), unwanted)}`)
}

function aboutNetwork({ network, wantNetwork }: Proposal): string {
  if (!network) return `To test the commands that install packages, on ${counted(wantNetwork, 'page')}, add --network.`
  if (!network.pages.length) return 'No page has an install that can run, so none gets a network.'
  return `A network is given to ${counted(network.pages.length, 'page')}, to install packages.`
}

function warning(noSandbox: string, { root }: Project, wantsRun = false): string {
  return `${wantsRun ? 'Nothing was run, since' : 'Take care:'} ${noSandbox}
Without it, the pages' commands run as you. Read them before you go on with: ${commandsFor(root).run}`
}

interface Circumstances {
  readonly proposal: Proposal
  readonly project: Project
  readonly globs: readonly string[]
  readonly hasBuilt: boolean
}

/** Records the known failures, where the trial was of what the config will run, and says what to do next. */
async function nextSteps(
  tried: readonly Tried[] | undefined,
  { proposal, project, globs, hasBuilt }: Circumstances,
): Promise<string> {
  const { run, own } = commandsFor(project.root)
  const needsBuild = Boolean(proposal.build ?? project.build)
  const flags = [needsBuild && '--build', proposal.network && '--network'].filter(Boolean)
  const again = [`${own} adopt --run`, ...flags, ...globs.map(shellQuote)].join(' ')
  if (!tried) return `Next, see what is out of date: ${again}\nOr run the pages as tests: ${run}`
  const diagnoses = tried.flatMap((each) => each.diagnoses)
  const isUnbuilt = ({ lacks }: (typeof diagnoses)[number]): boolean =>
    lacks !== undefined && needsBuild && !hasBuilt && (proposal.build?.programs.includes(lacks) ?? true)
  const unbuilt = diagnoses.find(isUnbuilt)?.lacks
  if (unbuilt)
    return `"${unbuilt}" was not built, so its blocks were not judged, and no failure was recorded. Next: ${again}`
  if (project.pages.length)
    return `Your config has pages of its own, which may run in another way, so no failure was recorded. Next: ${run}`

  const known = await recordUnjudged(tried, project)
  const isStale = diagnoses.some(({ kind }) => kind === 'out of date')
  const lacks = diagnoses.flatMap((each) => each.lacks ?? [])
  const lacked = lacks.find((name) => 2 * lacks.filter((each) => each === name).length > diagnoses.length)
  const lines = [
    known > 0 &&
      `${counted(known, 'block')} that cannot be judged here went into ${shown(knownFailuresFile(project))}. A test there is skipped while it fails.`,
    lacked &&
      `Most blocks need "${lacked}", and were not checked. Put it on your PATH, or give the config a "build" for it.`,
    needsBuild && !hasBuilt && `The tool that ran is the one on your PATH. To try the project's own: ${again}`,
    `Next, run the pages as tests: ${run}`,
    diagnoses.some(({ canBeAccepted }) => canBeAccepted) &&
      `Where a block is out of date and the new output is right, write that into the page: ${run} -u`,
    isStale && `To have CI green today, and mend the pages later: ${own} baseline`,
  ]
  return lines.filter(Boolean).join('\n')
}

function shown(file: string): string {
  return relative(process.cwd(), file)
}
