import fs from 'node:fs'
import { availableParallelism } from 'node:os'
import { join, relative } from 'node:path'
import { shellQuote } from '../../bash/quote.js'
import { configText, linesToAdd, type Proposal } from '../../adopt/config-text.js'
import { findDocuments } from '../../adopt/documents.js'
import { guessStyle } from '../../adopt/guess/guess.js'
import { type AdoptedPage, readProposed } from '../../adopt/pages.js'
import { type Diagnoses, summaryOf } from '../../adopt/summary.js'
import { comparatorsFor, diagnosesOf, type Runs, trialOf } from '../../adopt/trial.js'
import { writeAtomically } from '../../files/write.js'
import { packagesWithBins } from '../../machine/host/own-command/packages.js'
import { whyNoSandbox } from '../../machine/sandbox/bubblewrap.js'
import type { Project } from '../../model/project.js'
import { counted, readArguments, say, UsageError } from '../command.js'
import { configIn, findProject } from '../config.js'
import { forAll } from '../select.js'

export const help = `Usage: vitest-guides adopt [glob…] [--run]

Reads the README and the docs, or the pages that you name, and works out how they are written. It writes a Vitest config
if there is none, and else prints the lines to add. No page is ever edited.

  --run             also run the pages twice in the sandbox, and say what is out of date`

const FOR_TUTORIALS =
  "A tutorial that edits its files or starts a server needs a few rules: see this package's docs/tutorial.md."

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = readArguments(args, { run: { type: 'boolean' } })
  const project = await findProject()
  const documents = await findDocuments(project, positionals)
  if (!documents.pages.length)
    throw new UsageError(
      positionals.length
        ? `no page matches ${positionals.join(' or ')}. Check the path.`
        : "there is no README or folder of docs here. Name the pages, as in: adopt 'manual/**/*.md'",
    )
  for (const glob of documents.unmatched) say(`${glob} matches no page, and is left out.`)

  const noSandbox = await whyNoSandbox()
  const packages = packagesWithBins(project.root)
  const isOwn = (name: string): boolean =>
    packages.some((each) => each.name === name || each.bins.has(name)) ||
    fs.existsSync(join(project.root, 'node_modules/.bin', name))
  let proposal: Proposal = {
    ...guessStyle(documents, isOwn),
    include: documents.include,
    hasSandbox: !noSandbox,
    comparators: new Map(),
  }
  const pages = await readProposed(proposal, project)
  if (!pages.length)
    return say(`Read ${counted(documents.pages.length, 'page')}, and found no commands. No config was written.`)
  const config = configIn(project.root)
  // A config that is just what a plain adopt wrote holds nothing of the user's.
  const isOurs = config === undefined || fs.readFileSync(config, 'utf8') === configText(proposal)

  let diagnoses: Diagnoses
  if (values.run && !noSandbox) ({ proposal, diagnoses } = await tryOut(proposal, pages, project))
  say(`Read ${counted(documents.pages.length, 'page')}; ${pages.length} with commands.\n`)
  say(`${summaryOf(pages, diagnoses, proposal.skips)}\n`)

  const file = config ?? join(project.root, 'vitest.config.mjs')
  const shown = relative(process.cwd(), file)
  if (isOurs) {
    writeAtomically(file, configText(proposal))
    say(`Wrote ${shown}. No page was changed.`)
  } else {
    const hasPlugin = fs.readFileSync(file, 'utf8').includes('vitest-guides')
    say(`Add these lines to ${shown}:\n\n${linesToAdd(proposal, hasPlugin, file.endsWith('ts'))}`)
  }
  if (proposal.chapters.length || proposal.style.blocks) say(FOR_TUTORIALS)
  say(`\n${noSandbox ? warning(noSandbox, values.run) : nextStep(diagnoses, positionals)}`)
}

async function tryOut(
  first: Proposal,
  pages: readonly AdoptedPage[],
  project: Project,
): Promise<{ proposal: Proposal; diagnoses: Diagnoses }> {
  const runs = new Map<string, Runs[]>()
  console.error(`Running ${counted(pages.length, 'page')} twice, in the sandbox.`)
  const runTwice = trialOf(pages, project)
  const tryPage = async (page: AdoptedPage): Promise<void> => {
    runs.set(page.name, await runTwice(page))
    console.error(`  ${runs.size}/${pages.length} ${page.name}`)
  }
  await forAll(pages, tryPage, 2 * availableParallelism())
  console.error('')

  const needs = pages.map((page) => [page.name, comparatorsFor(page, runs.get(page.name)!, project)] as const)
  const proposal = { ...first, comparators: new Map(needs.filter(([, names]) => names.length)) }
  const compared = (await readProposed(proposal, project)).filter(({ name }) => runs.has(name))
  return {
    proposal,
    diagnoses: new Map(compared.map((page) => [page.name, diagnosesOf(page, runs.get(page.name)!, project)])),
  }
}

function warning(noSandbox: string, wantsRun = false): string {
  return `${wantsRun ? 'Nothing was run, since' : 'Take care:'} ${noSandbox}
Without it, the pages' commands run as you. Read them before you go on with: npx vitest run`
}

function nextStep(diagnoses: Diagnoses, globs: readonly string[]): string {
  const again = ['npx vitest-guides adopt --run', ...globs.map(shellQuote)].join(' ')
  if (!diagnoses) return `Next, see what is out of date: ${again}\nOr run the pages as tests: npx vitest run`
  const isStale = [...diagnoses.values()].flat().some(({ canBeAccepted }) => canBeAccepted)
  return `Next, run the pages as tests: npx vitest run${isStale ? '\nWhere the new output is right, write it into the pages: npx vitest run -u' : ''}`
}
