// Works out the style of some pages. This is the only place that guesses: a run follows the config.
import { escapePath } from 'tinyglobby'
import { type BlockRule, type FileWay, waysOf } from '../../model/options/block-rules.js'
import { type MarkdownEntry, SESSION_LANGUAGES, styleOf } from '../../model/options/page-style.js'
import { looksLikeCommands } from '../../page/meaning/form.js'
import type { Documents } from '../documents.js'
import { guessChapters } from './chapters.js'
import { guessLeeway } from './leeway.js'
import { guessFiles, rulesForTitledScripts, savesFragments, showsFilesByCat, usesEditors } from './neighbours.js'
import { installsIn, type Network, networkFor, rulesForInstalls } from './network.js'
import { guessNotes } from './notes.js'
import { guessOutput, rulesAgainstOutput, rulesForOutputBelow, withOutputBelow } from './output.js'
import { guessPrompts } from './prompts.js'
import { type CommandBlock, hasCommands, type ReadBlock, readPage } from './reading.js'
import type { SkipPattern } from './skipping/patterns.js'
import { guessSkips, type Skips } from './skips.js'
import { callsTheTool, rulesForStrays } from './strays.js'
import { isPlain, isShell, knowledgeOf, type Seen, survey } from './survey.js'

export interface Guess {
  /** Only the fields that differ from their defaults, and neither `include` nor `skip`. */
  readonly style: Omit<MarkdownEntry, 'include' | 'skip'>
  /** Each list is of pages that go on from one another. */
  readonly chapters: readonly (readonly string[])[]
  readonly skips: readonly SkipPattern[]
  /** The pages whose blocks in no language are all commands, though those of others are not, with their `run`. */
  readonly exceptions: { readonly pages: readonly string[]; readonly run: readonly string[] }
  /** For the pages that install packages, if those are to run. */
  readonly network?: Network
  /** If they are not: how many pages a network would let install something. */
  readonly wantNetwork: number
}

/** A server that no pattern knows would otherwise hold up its page for two minutes. */
const TIMEOUT = '30s'
/** A command that does nothing. */
const NOTHING = ': left out'

/**
 * @param isOwn whether a command is the project's own, or one of its dependencies'.
 * @param mayInstall whether the pages that install packages get a network.
 */
export function guessStyle(documents: Documents, isOwn: (name: string) => boolean, mayInstall = false): Guess {
  const { pages, names, texts, exclude, hasIncludes, projectNames } = documents
  const isNamed = (name: string): boolean => isOwn(name) || projectNames.includes(name)
  const prompts = guessPrompts(pages.flat(), isNamed)
  const seen = survey(pages, prompts, isNamed)
  const knowledge = knowledgeOf(seen.flat(), documents, isOwn)
  const outputs = guessOutput(seen, knowledge.isFamiliar)
  const unclaimed = seen.map((page) => page.filter((each) => !outputs.blocks.has(each)))
  const below = withOutputBelow(unclaimed.flat(), knowledge.isFamiliar)
  const notes = guessNotes(unclaimed.flat())
  const run = guessRun(unclaimed.flat())
  const exceptions = exceptionsTo(run, unclaimed, names)
  const chapters = guessChapters(names, texts, seen)
  const guides = [...new Set(names.map((name) => chapters.find((chain) => chain.includes(name)) ?? [name]))]
  const { blocks = [], ...saving } = guessSaving(seen, names, guides)
  const style: Guess['style'] = {
    ...(run !== 'console' && { run }),
    ...(prompts.length > 0 && { prompts }),
    ...(outputs.patterns.length > 0 && { output: outputs.patterns }),
    ...(notes.length > 0 && { notes }),
    ...(hasIncludes && { includes: true }),
    ...(exclude.length > 0 && { exclude: exclude.map((name) => escapePath(name)) }),
    ...saving,
  }

  // From here on the pages are read as a run would read them, and rules mend what the fields above get wrong.
  const rules: BlockRule[] = [...blocks]
  const read = (): ReadBlock[][] => {
    const [usual, other] = [run, exceptions.run].map((each) =>
      styleOf({ ...style, include: [], run: each, blocks: rules }),
    )
    const styleFor = (guide: readonly string[]): typeof usual =>
      guide.some((name) => exceptions.pages.includes(name)) ? other : usual
    return guides.map((guide) =>
      guide.flatMap((name) => readPage(name, documents.found[names.indexOf(name)]!, styleFor(guide)!)),
    )
  }
  rules.unshift(...rulesForTitledScripts(read().flat()))
  if (below.length) rules.push(...rulesForOutputBelow(read().flat(), below))
  const strays = unclaimed.flat().filter((each) => !below.includes(each) && callsTheTool(each, knowledge.isSubject))
  if (strays.length) rules.push(...rulesForStrays(read().flat(), strays))
  if (outputs.patterns.length) rules.push(...rulesAgainstOutput(read().flat(), outputs))
  const final = read()
  const withNetwork = guessSkips(final, { ...knowledge, mayInstall: true })
  const installs = installsIn(commandsThatRun(final, withNetwork), knowledge)
  const network = networkFor(installs)
  const skips = mayInstall ? withNetwork : guessSkips(final, knowledge)
  const running = final.map((guide) => guide.filter((each) => !skips.skipped.has(each)))
  const { blocks: failing, ...leeway } = guessLeeway(commandsThatRun(final, skips))
  rules.push(...skips.rules, ...failing, ...(mayInstall ? rulesForInstalls(installs) : []))
  const replace = Object.fromEntries(skips.omitted.map((command) => [command, NOTHING]))
  return {
    style: {
      ...style,
      ...(running.some(showsFilesByCat) && { files: [...waysOf(style), 'cat'] }),
      ...(skips.omitted.length > 0 && { replace }),
      ...leeway,
      afterFailure: 'continue',
      timeout: TIMEOUT,
      ...(rules.length > 0 && { blocks: rules }),
    },
    exceptions,
    chapters,
    skips: skips.patterns,
    network: mayInstall ? network : undefined,
    wantNetwork: mayInstall ? 0 : network.pages.length,
  }
}

function commandsThatRun(guides: readonly (readonly ReadBlock[])[], { skipped }: Skips): CommandBlock[] {
  return guides
    .flat()
    .filter(hasCommands)
    .filter((each) => !skipped.has(each) && !each.role.skipped)
}

/** Blocks are saved as files, but not on a page where some of them are fragments. */
function guessSaving(
  seen: readonly (readonly Seen[])[],
  names: readonly string[],
  chains: Guess['chapters'],
): Pick<MarkdownEntry, 'files' | 'blocks'> {
  const guides = chains.map((pages) => ({ pages, blocks: pages.flatMap((name) => seen[names.indexOf(name)]!) }))
  const waysIn = (among: typeof guides): FileWay[] => {
    const all = among.map(({ blocks }) => blocks)
    return [...guessFiles(all), ...(usesEditors(all) ? (['editors'] as const) : [])]
  }
  const possible = waysIn(guides)
  const ways = waysIn(guides.filter(({ blocks }) => !savesFragments(blocks, possible)))
  if (!ways.length) return {}
  const unsafe = guides.filter(({ blocks }) => savesFragments(blocks, ways)).flatMap(({ pages }) => pages)
  const files = ways.length === 1 && ways[0] === 'titles' ? true : ways
  return unsafe.length
    ? { files, blocks: [{ when: { page: unsafe.map((name) => escapePath(name)) }, file: false }] }
    : { files }
}

function exceptionsTo(
  run: MarkdownEntry['run'],
  pages: readonly (readonly Seen[])[],
  names: readonly string[],
): Guess['exceptions'] {
  const { scriptLanguages } = styleOf({ include: [], run })
  const used = scriptLanguages.filter((language) => pages.flat().some((each) => each.language === language))
  const isException = (page: readonly Seen[]): boolean =>
    !scriptLanguages.includes('') && hasOnlyCommandsUnlabelled(page)
  return { pages: names.filter((_, index) => isException(pages[index]!)), run: [...used, ''] }
}

function hasOnlyCommandsUnlabelled(page: readonly Seen[]): boolean {
  const style = styleOf({ include: [] })
  const unlabelled = page.filter(({ language, hasPrompt }) => language === '' && !hasPrompt)
  return (
    unlabelled.every(({ statements }) => statements.length) &&
    unlabelled.some(({ block }) => looksLikeCommands(block, { kind: 'script' }, style))
  )
}

/** A language runs without prompts if most of its blocks that have none hold commands. */
function guessRun(blocks: readonly Seen[]): NonNullable<MarkdownEntry['run']> {
  const bare = blocks.filter((each) => !each.hasPrompt && (isShell(each) || isPlain(each)) && each.block.lines.length)
  const languages = [...new Set(bare.map(({ language }) => language))].sort()
  const scripts = languages.filter((language) => {
    const own = bare.filter((each) => each.language === language)
    const share = own.filter(({ statements }) => statements.length).length / own.length
    return share >= (isShell(own[0]!) ? 0.5 : 0.8)
  })
  const isOrdinary = languages.every(
    (language) => scripts.includes(language) === bare.some((each) => each.language === language && isShell(each)),
  )
  if (scripts.length) return isOrdinary ? 'shell' : scripts
  const isSession = ({ language }: Seen): boolean => SESSION_LANGUAGES.includes(language)
  return blocks.some((each) => each.hasPrompt !== isSession(each) && each.block.lines.length) ? 'prompts' : 'console'
}
