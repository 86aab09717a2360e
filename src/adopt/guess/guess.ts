// Works out the style of some pages. This is the only place that guesses: a run follows the config.
import { escapePath } from 'tinyglobby'
import { scriptLines } from '../../bash/script-lines.js'
import type { FileWay } from '../../model/options/block-rules.js'
import { type MarkdownEntry, SESSION_LANGUAGES, styleOf } from '../../model/options/page-style.js'
import { fileOpenedBy } from '../../page/meaning/files.js'
import { looksLikeCommands } from '../../page/meaning/form.js'
import { programOf } from '../../page/meaning/programs.js'
import { type BlockStatement, showsOutput } from '../../page/session/statements.js'
import type { Documents } from '../documents.js'
import { guessChapters } from './chapters.js'
import { afterCommands, guessFiles, guessOutput, savesFragments, usesEditors } from './neighbours.js'
import { guessNonCommands, guessSkips, type SkipPattern } from './skips.js'
import { guessPrompts } from './prompts.js'
import { isPlain, isShell, type Seen, survey } from './survey.js'

export interface Guess {
  /** Only the fields that differ from their defaults, and neither `include` nor `skip`. */
  readonly style: Omit<MarkdownEntry, 'include' | 'skip'>
  /** Each list is of pages that go on from one another. */
  readonly chapters: readonly (readonly string[])[]
  readonly skips: readonly SkipPattern[]
  /** The pages whose blocks in no language are all commands, though those of others are not, with their `run`. */
  readonly exceptions: { readonly pages: readonly string[]; readonly run: readonly string[] }
}

const SILENT = [
  'cd',
  'mkdir',
  'touch',
  'export',
  'rm',
  'cp',
  'mv',
  'ln',
  'chmod',
  'source',
  '.',
  'unset',
  'set',
  '#',
  '',
]
const SHOWS_A_FAILURE = /^\W*(error|fatal|usage|traceback|panic|aborted)\b|: (error|No such file|Permission denied)/im
const MARKS = ['[...]', '(...)', '…', '--snip--', '<snip>', '[snip]']
/** A server that no pattern knows would otherwise hold up its page for two minutes. */
const TIMEOUT = '30s'

export function guessStyle(documents: Documents, isOwn: (name: string) => boolean): Guess {
  const { pages, names, texts, exclude, hasIncludes } = documents
  const prompts = guessPrompts(pages.flat(), (name) => isOwn(name) || documents.projectNames.includes(name))
  const seen = survey(pages, prompts)
  const output = guessOutput(seen)
  const chapters = guessChapters(names, texts, seen)
  const saving = guessSaving(seen, names, chapters)
  const isClaimed = ({ language, block }: Seen): boolean =>
    language === 'output' || output.some((pattern) => pattern.test(block.textBefore.trim()))
  const outputs = new Set(afterCommands(seen).filter(isClaimed))
  const isOutput = (each: Seen): boolean => outputs.has(each)
  const all = seen.flat()
  const run = guessRun(all.filter((each) => !isOutput(each)))
  const running = all.filter(
    (each) => each.hasPrompt || isShell(each) || (Array.isArray(run) && run.includes(each.language)),
  )
  const statements = running.flatMap((each) => each.statements)
  const shown = [
    ...statements.flatMap((each) => each.shown?.lines ?? []),
    ...all.filter(isOutput).flatMap(({ block }) => block.lines),
  ]
  const marks = MARKS.filter((mark) => shown.some((line) => line.trim() === mark))
  const leavesOut = seen.some((page) => page.some((each, index) => leavesOutOutput(each, page[index + 1], isOutput)))

  const style: Guess['style'] = {
    ...(run !== 'console' && { run }),
    ...(prompts.length > 0 && { prompts }),
    ...(output.length > 0 && { output }),
    ...(hasIncludes && { includes: true }),
    ...(exclude.length > 0 && { exclude: exclude.map((name) => escapePath(name)) }),
    ...saving,
    ...(leavesOut && { unshown: 'any' }),
    ...(SHOWS_A_FAILURE.test(shown.join('\n')) && { exit: 'shown' }),
    ...(marks.length > 0 && { wildcards: [...marks, '...'] }),
    afterFailure: 'continue',
    timeout: TIMEOUT,
  }
  // A block that did not seem to hold commands still runs, if its language does.
  const { scriptLanguages } = styleOf({ include: [], run })
  const unprompted = seen.map((page) => page.filter((each) => !each.hasPrompt && !isOutput(each)))
  const isException = unprompted.map((page) => !scriptLanguages.includes('') && hasOnlyCommandsUnlabelled(page))
  const scripts = unprompted.flatMap((page, index) =>
    page.filter(({ language }) => scriptLanguages.includes(language) || (isException[index] && language === '')),
  )
  const used = scriptLanguages.filter((language) => all.some((each) => each.language === language))
  const exceptions = { pages: names.filter((_, index) => isException[index]), run: [...used, ''] }
  const bare = scripts.flatMap(({ block }) => scriptLines(block.lines)).map(({ command }) => command)
  const commands = [...statements.map(({ command }) => command), ...bare]
  const followsEditors = styleOf({ include: [], ...saving }).followsEditors
  const toRun = commands.filter((command) => !(followsEditors && fileOpenedBy(command)))
  return { style, exceptions, chapters, skips: [...guessSkips(toRun, isOwn), ...guessNonCommands(bare)] }
}

/** Blocks are saved as files, but not on a page where some of them are fragments. */
function guessSaving(
  seen: readonly (readonly Seen[])[],
  names: readonly string[],
  chapters: Guess['chapters'],
): Pick<MarkdownEntry, 'files' | 'blocks'> {
  const chainOf = (name: string): readonly string[] => chapters.find((chain) => chain.includes(name)) ?? [name]
  const guides = [...new Set(names.map(chainOf))].map((pages) => ({
    pages,
    blocks: pages.flatMap((name) => seen[names.indexOf(name)]!),
  }))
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

function hasOnlyCommandsUnlabelled(page: readonly Seen[]): boolean {
  const style = styleOf({ include: [] })
  const unlabelled = page.filter(({ language }) => language === '')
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

/** Whether a session shows no output at all, though one of its commands is likely to print. */
function leavesOutOutput(
  { hasPrompt, statements }: Seen,
  next: Seen | undefined,
  isOutput: (each: Seen) => boolean,
): boolean {
  const isUnshown = (each: BlockStatement): boolean =>
    !showsOutput(each) && !SILENT.includes(programOf(each)) && !/>|^\w+=/.test(each.command)
  return hasPrompt && !(next && isOutput(next)) && statements.some(isUnshown)
}
