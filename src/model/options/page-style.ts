// An entry of the `markdown` option: which pages it means, and how they are written.
import { DEFAULT_TIMEOUT } from '../duration.js'
import {
  type BlockRule,
  BY_LANGUAGE,
  type FileWay,
  rulesOfEntry,
  stateless,
  type StyleRule,
  waysOf,
} from './block-rules.js'
import { listOf, type OneOrMore, type RunSettings } from './settings.js'

/** Pages of plain Markdown, with the style in which they are written. */
export interface MarkdownEntry extends RunSettings {
  /** Globs. The first entry that matches a file has it. */
  readonly include: OneOrMore<string>
  readonly exclude?: OneOrMore<string>
  /**
   * Which blocks are steps: the shell-session languages; also any block that starts with a prompt; also shell
   * languages with no prompt. A list is `'shell'` with those languages, in which `''` is a block with none.
   * @default 'console'
   */
  readonly run?: 'console' | 'prompts' | 'shell' | readonly string[]
  /** More prompts, such as `'> '`. */
  readonly prompts?: OneOrMore<string>
  /** Matches the text between a block of commands and the block that is its output. */
  readonly output?: OneOrMore<RegExp>
  /**
   * The ways in which blocks become files. `true` is `'titles'`: a block whose title is a file's name. With `'editors'`,
   * the block after `nano F` is F. With `'cat'`, `cat F` makes a missing F from its output. A pattern matches the text
   * before a block, and captures the name.
   */
  readonly files?: boolean | OneOrMore<FileWay>
  /** Rules that give options to chosen blocks. A fence's own words win, and then the first rule that sets an option. */
  readonly blocks?: readonly BlockRule[]
  /** Patterns that find a site's own markup for a block, with the groups `code`, `language` and `title`. */
  readonly customBlocks?: OneOrMore<RegExp>
  /** Matches the start of a comment that states a command's output, such as `/#=>/`. */
  readonly notes?: OneOrMore<RegExp>
  /**
   * Where a comparator pairs a hash, a UUID or a port with the page's, use the real one in later commands.
   * @default false
   */
  readonly carry?: boolean
  /**
   * What a command may print when the page shows no output for it: nothing, anything, or what a snapshot holds.
   * @default 'empty'
   */
  readonly unshown?: 'empty' | 'any' | 'snapshot'
  /**
   * With `'shown'`, a command may fail if the page shows what it prints.
   * @default 'zero'
   */
  readonly exit?: 'zero' | 'shown'
  /**
   * Whether later blocks run after one has failed.
   * @default 'stop'
   */
  readonly afterFailure?: 'stop' | 'continue'
  /** A block with a statement that matches is skipped on purpose. */
  readonly skip?: OneOrMore<RegExp>
  /** Placeholders, each with the value to run with. */
  readonly replace?: Readonly<Record<string, string>>
  /**
   * Run the page once for each label of its tabs, or for these labels.
   * @default 'each'
   */
  readonly tabs?: 'each' | readonly string[]
  /**
   * The marks that stand for any text in output.
   * @default ['...']
   */
  readonly wildcards?: readonly string[]
  /** Comparators for every block. */
  readonly compare?: OneOrMore<string>
  /**
   * The time limit of each statement.
   * @default '2m'
   */
  readonly timeout?: string
  /** `true` expands what the pages include from other files, and `false` takes that for text. Else it is reported. */
  readonly includes?: boolean
  /** The Docker image in which the pages run. */
  readonly image?: string
}

/** Pages that are one guide, since each goes on from the one before. */
export interface ChaptersEntry extends Omit<MarkdownEntry, 'include'> {
  /** Globs, in the order in which their pages run. The pages of one glob run in the order of their names. */
  readonly chapters: OneOrMore<string>
}

export type Entry = MarkdownEntry | ChaptersEntry

/** An entry with its defaults. */
export interface PageStyle {
  readonly settings: RunSettings
  readonly include: readonly string[]
  readonly exclude: readonly string[]
  readonly hasChapters: boolean
  /** A plain glob promises less: it has no output blocks, placeholders or alternative tabs. */
  readonly isPlainGlob: boolean
  /** Whether a block that starts with a prompt runs, whatever its language. */
  readonly runsPrompts: boolean
  /** The languages in which a block with no prompt runs. */
  readonly scriptLanguages: readonly string[]
  readonly prompts: readonly string[]
  readonly rules: readonly StyleRule[]
  readonly followsEditors: boolean
  readonly makesFilesByCat: boolean
  readonly customBlocks: readonly RegExp[]
  readonly notes: readonly RegExp[]
  readonly carries: boolean
  readonly unshown: 'empty' | 'any' | 'snapshot'
  readonly exit: 'zero' | 'shown'
  readonly afterFailure: 'stop' | 'continue'
  readonly replace: Readonly<Record<string, string>>
  readonly tabs: 'each' | readonly string[]
  readonly wildcards?: readonly string[]
  readonly compare: readonly string[]
  readonly timeout: string
  readonly includes: 'expand' | 'report' | 'ignore'
  readonly image?: string
}

export const SESSION_LANGUAGES = [
  ...['console', 'shell-session', 'sh-session', 'shellsession', 'shell_session'],
  ...['bash-session', 'bash_session', 'shell-console'],
]
export const SHELL_LANGUAGES = ['bash', 'sh', 'shell', 'zsh', 'shellscript', 'shell-script', ...SESSION_LANGUAGES]

export function isExclusion(glob: string): boolean {
  return /^!(?!\()/.test(glob)
}

/** The style of each entry. A plain glob that starts with `!` leaves its files out of all of them. */
export function stylesOf(markdown: OneOrMore<string | Entry> | undefined): PageStyle[] {
  const entries = listOf(markdown)
  const negated = entries.filter((entry) => typeof entry === 'string').filter(isExclusion)
  const exclude = negated.map((glob) => glob.slice(1))
  return entries.flatMap((entry) => {
    if (typeof entry !== 'string') return styleOf({ ...entry, exclude: [...listOf(entry.exclude), ...exclude] })
    if (negated.includes(entry)) return []
    const style = styleOf({ include: entry, exclude })
    return { ...style, isPlainGlob: true, rules: style.rules.filter((rule) => rule !== BY_LANGUAGE) }
  })
}

export function styleOf(entry: Entry): PageStyle {
  const { run = 'console', include, chapters } = entry as Partial<MarkdownEntry & ChaptersEntry>
  const listed = typeof run === 'string' ? [] : run.map((language) => language.toLowerCase())
  return {
    settings: entry,
    include: listOf(chapters ?? include),
    hasChapters: chapters !== undefined,
    exclude: listOf(entry.exclude),
    isPlainGlob: false,
    runsPrompts: run !== 'console',
    scriptLanguages: run === 'shell' ? SHELL_LANGUAGES : listed,
    prompts: listOf(entry.prompts),
    rules: rulesOfEntry(entry),
    followsEditors: waysOf(entry).includes('editors'),
    makesFilesByCat: waysOf(entry).includes('cat'),
    customBlocks: listOf(entry.customBlocks).map(stateless),
    notes: listOf(entry.notes).map(stateless),
    carries: entry.carry ?? false,
    unshown: entry.unshown ?? 'empty',
    exit: entry.exit ?? 'zero',
    afterFailure: entry.afterFailure ?? 'stop',
    replace: entry.replace ?? {},
    tabs: entry.tabs ?? 'each',
    wildcards: entry.wildcards,
    compare: listOf(entry.compare),
    timeout: entry.timeout ?? DEFAULT_TIMEOUT,
    includes: entry.includes === undefined ? 'report' : entry.includes ? 'expand' : 'ignore',
    image: entry.image,
  }
}
