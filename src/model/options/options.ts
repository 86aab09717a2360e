import type { Tags } from '../../cue/tags.js'
import type { Position } from '../../diagnostics/diagnostic.js'
import type { PublicGuide } from '../guide.js'
import type { Entry } from './page-style.js'
import type { RunSettings } from './settings.js'

export const SITE_FORMATS = ['vitepress', 'docusaurus', 'mkdocs'] as const
export type SiteFormat = (typeof SITE_FORMATS)[number]

export const FORMATS = ['markdown', 'json', 'log', 'jekyll', 'github', 'hugo', 'html', ...SITE_FORMATS] as const
export type Format = (typeof FORMATS)[number]

export const BUILT_IN_COMPARATORS = [
  'durations',
  'timestamps',
  'uuids',
  'git-hashes',
  'ports',
  'go-test',
  'go-bench',
  'whitespace',
  'blank-lines',
  'json',
] as const

export interface OutputContext {
  /** The statement as the script has it. */
  readonly command: string
  readonly step: string
  /** The presteps' variables, with their real values. */
  readonly variables: Readonly<Record<string, string>>
}

/** A sanitiser gives the text to store. A comparator gives the text to compare, and is called on both sides. */
export type OutputFunction = (output: string, context: OutputContext) => string

/** A snapshot serializer, in either of Vitest's shapes. Only its `test` is spelled out, so that any package's will do. */
export type Serializer = { test(value: unknown): boolean } & (
  { serialize(...all: never[]): string } | { print(...all: never[]): string }
)

export interface PrestepEndpoint {
  /** An `http://`, `https://` or `file://` address. */
  readonly Endpoint: string
  /** Docker networks from inside which the request is made. */
  readonly Networks?: readonly string[]
  /** The environment of the container that makes the request. */
  readonly Env?: readonly string[]
}

export type PrestepFunction = (request: {
  readonly guide: string
  readonly path: string
  readonly args: unknown
}) => Promise<Record<string, string>> | Record<string, string>

/** What a rule objects to. Without `at`, it is reported at the start of the prose. */
export type Finding = string | { readonly message: string; readonly at?: Position }
export type Rule = (guide: PublicGuide) => readonly Finding[] | undefined | Promise<readonly Finding[] | undefined>

export interface RenderTarget {
  /** @default 'markdown' */
  readonly format?: Format
  /** The folder for the pages. */
  readonly out: string
  /**
   * The path of each page within `out`, such as `'[guide]/index'`. The format's extension is added.
   * @default '[guide]_[scenario]_[language]', without the scenario for `vitepress`, `docusaurus` and `mkdocs`
   */
  readonly name?: string
  /**
   * Show the script's `# comments` among its commands.
   * @default true for `vitepress`, `docusaurus` and `mkdocs`
   */
  readonly comments?: boolean
  /**
   * Give a block its file's name as a title, and its terminal's name where there are several.
   * @default true for `vitepress`, `docusaurus` and `mkdocs`
   */
  readonly titles?: boolean
  /**
   * Copy the pictures that the prose names to a folder beside the page.
   * @default true for `vitepress`, `docusaurus` and `mkdocs`
   */
  readonly assets?: boolean
}

export interface DockerOptions {
  /** Used in place of every image that a guide names. */
  readonly image?: string
  /** Pull an image that the engine does not have. */
  readonly pull?: 'missing'
  /**
   * Start each container through its image's `ENTRYPOINT`. `gen` always does.
   * @default false
   */
  readonly entrypoint?: boolean
  /** More `docker run` arguments, by terminal name. */
  readonly runArgs?: Readonly<Record<string, string | readonly string[]>>
}

/** Paths are relative to the Vitest root. */
export interface GuidesOptions extends RunSettings {
  /**
   * The folder that holds one guide in each sub-folder.
   * @default 'guides'
   */
  readonly dir?: string
  /**
   * Where goldens live.
   * @default 'snapshots'
   */
  readonly snapshots?: string
  /**
   * Shell text that runs once before the guides, as you, in the project. It fills `$BIN_DIR`, which is first on `PATH`
   * on the host and in the sandbox. Watch mode runs it again when `inputs` change.
   */
  readonly build?: string
  /**
   * The `cue` program that evaluates scripts: a name on PATH, or a path. Without it, the built-in CUE 0.4.3 does.
   */
  readonly cue?: string
  /** Values for CUE's `@tag()` and `@if()`. */
  readonly tags?: Tags
  /** Sanitisers that scripts refer to by name. */
  readonly sanitisers?: Readonly<Record<string, OutputFunction>>
  /** Snapshot serializers, which sanitise the output of every statement in the order listed. */
  readonly serializers?: readonly Serializer[]
  /** Comparators that scripts and pages refer to by name. */
  readonly comparators?: Readonly<Record<string, OutputFunction | Serializer>>
  /** How to run each prestep package. */
  readonly presteps?: Readonly<Record<string, PrestepEndpoint | PrestepFunction>>
  /** Pages to rewrite after a green run. In CI a stale page fails instead. */
  readonly render?: RenderTarget | readonly RenderTarget[]
  /**
   * When an unchanged guide is passed without running it. `'auto'` does so for Docker guides, and for host guides
   * within one watch process, but never in CI or under `-u`.
   * @default 'auto'
   */
  readonly cache?: 'auto' | 'always' | 'never'
  readonly docker?: DockerOptions
  /** The project's own checks of each loaded guide. */
  readonly rules?: readonly Rule[] | Readonly<Record<string, Rule>>
  /** remark plugins, or `[plugin, options]` pairs, whose messages about the prose are faults. */
  readonly remarkPlugins?: readonly unknown[]
  /** Plain Markdown files to run as guides: globs, or entries that also say how those pages are written. */
  readonly markdown?: string | Entry | readonly (string | Entry)[]
  /**
   * Add a test that runs each guide without the steps that readers never see.
   * @default false
   */
  readonly verifyInformationOnly?: boolean
}

export function comparatorNames({ comparators = {} }: Pick<GuidesOptions, 'comparators'>): string[] {
  return [...BUILT_IN_COMPARATORS, ...Object.keys(comparators)]
}
