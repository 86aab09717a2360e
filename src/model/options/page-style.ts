// An entry of the `markdown` option: which pages it means, and how they are written.
import { DEFAULT_TIMEOUT } from '../duration.js'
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
  /** `true` saves blocks whose title is a file's name. Patterns match the text before a block, and capture the name. */
  readonly files?: boolean | OneOrMore<RegExp>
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
  /**
   * Expand what the pages include from other files.
   * @default false
   */
  readonly includes?: boolean
  /** The Docker image in which the pages run. */
  readonly image?: string
}

/** An entry with its defaults. */
export interface PageStyle {
  readonly settings: RunSettings
  readonly include: readonly string[]
  readonly exclude: readonly string[]
  /** A plain glob promises less: it has no output blocks, placeholders or alternative tabs. */
  readonly isPlainGlob: boolean
  /** Whether a block that starts with a prompt runs, whatever its language. */
  readonly runsPrompts: boolean
  /** The languages in which a block with no prompt runs. */
  readonly scriptLanguages: readonly string[]
  readonly prompts: readonly string[]
  readonly output: readonly RegExp[]
  readonly savesTitled: boolean
  readonly files: readonly RegExp[]
  readonly unshown: 'empty' | 'any' | 'snapshot'
  readonly exit: 'zero' | 'shown'
  readonly afterFailure: 'stop' | 'continue'
  readonly skip: readonly RegExp[]
  readonly replace: Readonly<Record<string, string>>
  readonly tabs: 'each' | readonly string[]
  readonly wildcards?: readonly string[]
  readonly compare: readonly string[]
  readonly timeout: string
  readonly expandsIncludes: boolean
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
export function stylesOf(markdown: OneOrMore<string | MarkdownEntry> | undefined): PageStyle[] {
  const entries = listOf(markdown)
  const negated = entries.filter((entry) => typeof entry === 'string').filter(isExclusion)
  const exclude = negated.map((glob) => glob.slice(1))
  return entries.flatMap((entry) => {
    if (typeof entry !== 'string') return styleOf({ ...entry, exclude: [...listOf(entry.exclude), ...exclude] })
    return negated.includes(entry) ? [] : { ...styleOf({ include: entry, exclude }), isPlainGlob: true }
  })
}

export function styleOf(entry: MarkdownEntry): PageStyle {
  const { run = 'console', files = false } = entry
  // A pattern with one of these flags would remember where it last matched.
  const patterns = (given?: OneOrMore<RegExp>): RegExp[] =>
    listOf(given).map(({ source, flags }) => new RegExp(source, flags.replace(/[gy]/g, '')))
  const listed = typeof run === 'string' ? [] : run.map((language) => language.toLowerCase())
  return {
    settings: entry,
    include: listOf(entry.include),
    exclude: listOf(entry.exclude),
    isPlainGlob: false,
    runsPrompts: run !== 'console',
    scriptLanguages: run === 'shell' ? SHELL_LANGUAGES : listed,
    prompts: listOf(entry.prompts),
    output: patterns(entry.output),
    savesTitled: files === true,
    files: typeof files === 'boolean' ? [] : patterns(files),
    unshown: entry.unshown ?? 'empty',
    exit: entry.exit ?? 'zero',
    afterFailure: entry.afterFailure ?? 'stop',
    skip: patterns(entry.skip),
    replace: entry.replace ?? {},
    tabs: entry.tabs ?? 'each',
    wildcards: entry.wildcards,
    compare: listOf(entry.compare),
    timeout: entry.timeout ?? DEFAULT_TIMEOUT,
    expandsIncludes: entry.includes ?? false,
    image: entry.image,
  }
}
