import type { Diagnostic, Position } from '../diagnostics/diagnostic.js'
import type { FileEdit } from './edit.js'
import type { PageStyle } from './options/page-style.js'
import type { Settings } from './options/settings.js'
import type { ExpectedOutput, OutputRules } from './output.js'
import type { Statement } from './statement.js'
import type { Wording } from './wording.js'

export type { Comments, Statement } from './statement.js'

/** A guide in one language and one scenario, with everything resolved. It is plain data, and is never changed. */
export interface Guide extends PublicGuide {
  /** Tells it from every other guide, language and scenario, and stays the same when it is edited. */
  readonly id: string
  /** The pages whose own blocks are steps. Prose that only names the steps of a script is not among them. */
  readonly pages: readonly GuidePage[]
  /** Set if it is one of several pages that run as one. */
  readonly chapter?: Chapter
  /** Where the output is stored that no page shows. */
  readonly snapshotFile?: string
  readonly wording: Wording
  readonly settings: Settings
  /** The time limit of a statement that has none of its own, in milliseconds. */
  readonly timeout: number
  /** What its reader passed over, though the author may think that it counts. Under `strict` these are faults. */
  readonly notices: readonly Diagnostic[]
  /** What looks like a step and does not run. */
  readonly leftOut?: readonly LeftOut[]
  /** Whether later steps run after one has failed. */
  readonly continuesAfterFailure?: boolean
  /** Placeholders that its page shows, each with the value that its steps hold in their place. */
  readonly replacements?: Readonly<Record<string, string>>
}

export interface Chapter {
  /** The same for all the chapters that share a run. */
  readonly chain: string
  /** The pages before it, and their steps. */
  readonly pages: readonly GuidePage[]
  readonly steps: readonly Step[]
  readonly leftOut: readonly LeftOut[]
}

export interface GuidePage {
  readonly file: string
  /** As it was when it was read. */
  readonly text: string
  readonly style: PageStyle
  /** The project's folder, out of which no include may lead. */
  readonly root: string
  /** The text of each file that it includes, by its path. */
  readonly included: Readonly<Record<string, string>>
}

/** A block as its page has it, whatever the config makes of it. A known failure is told by this. */
export interface AsWritten {
  /** The page that shows it, also if an include brings it in. */
  readonly page: string
  readonly title: string
  /** With its output, if that has a block of its own. */
  readonly text: string
}

export interface LeftOut {
  readonly name: string
  readonly asWritten?: AsWritten
  /** Where its page shows it. */
  readonly at: Position
  /** How many steps come before it. */
  readonly stepsBefore: number
  readonly reason: string
  /** Whether the author asked for it to be skipped. */
  readonly isOnPurpose: boolean
  /** Set if it is only output. No later step can miss that. */
  readonly isOutput?: boolean
  /** What makes it fail, rather than be skipped. */
  readonly faults: readonly Diagnostic[]
}

/** What a project's rules may rely on. Users write values of this type, so a field that is added must be optional. */
export interface PublicGuide {
  /** The folder's name, or for plain Markdown the file's path. */
  readonly name: string
  /** What it was read from. */
  readonly origin: 'script' | 'markdown'
  readonly dir: string
  readonly language: string
  readonly scenario: string | null
  readonly prose: Prose
  /** In the order in which they run. A repeated step is here once for each time it runs. */
  readonly steps: readonly Step[]
  readonly checks: readonly Check[]
  readonly terminals: readonly Terminal[]
  /** All that the guide has, this one included. */
  readonly scenarios: readonly Scenario[]
  readonly languages: readonly string[]
  readonly presteps: readonly Prestep[]
  /** The guide's `Env`, without its scenario's. */
  readonly env: readonly string[]
  readonly networks: readonly string[]
  readonly inputs: readonly string[]
  readonly delims: readonly [string, string]
  readonly filenameComment: boolean
}

export interface Scenario {
  readonly name: string
  readonly description: string
  readonly env: readonly string[]
}

export const DEFAULT_TERMINAL = 'term1'
export const TERMINAL_NAME = /^[A-Za-z]([\w-]{0,61}[A-Za-z0-9])?$/

export interface Terminal {
  readonly name: string
  readonly description: string
  /** The image in this guide's scenario. Without one the terminal is on the host. */
  readonly image?: string
  /** The image in each scenario. */
  readonly images: Readonly<Record<string, string>>
  /** The terminal whose container this one shares. */
  readonly host?: string
  readonly at: Position
}

export interface Prestep {
  readonly package: string
  readonly path: string
  readonly args?: unknown
  readonly at: Position
}

export type Step = CommandStep | UploadStep | InterruptStep

export interface StepBase {
  /** The name of its test: the script's name, with ` (2)` and so on when it is repeated. */
  readonly name: string
  readonly terminal: string
  readonly informationOnly: boolean
  /** Where the script declares it. */
  readonly at: Position
  /** Where the prose shows it. Missing for a step that readers never see. */
  readonly shownAt?: Position
  /**
   * The statements whose output a snapshot holds, by index. With none, the step has no snapshot.
   * @default the whole step
   */
  readonly stored?: readonly number[]
  /** What runs unseen first. */
  readonly before?: readonly Statement[]
  /** Set if it is a block of a page. */
  readonly asWritten?: AsWritten
  /** Later steps then run though it fails, and `-u` leaves it alone. */
  readonly isKnownFailure?: true
}

export interface CommandStep extends StepBase {
  readonly kind: 'command'
  readonly statements: readonly Statement[]
  /** An exit code that at least one of the statements must have. */
  readonly requiredExitCode?: number
  /** Set when its one statement prints a file, and the page shows that file in place of the statement. */
  readonly shows?: { readonly path: string; readonly language: string }
  /** Codes that will do in its place. */
  readonly otherExitCodes?: readonly number[]
  /** The output that a block of its own shows. It is that of all the statements from the one at `from`. */
  readonly sharedOutput?: {
    readonly from: number
    readonly expected: ExpectedOutput
    /** Whether it may leave out what the first of them print. */
    readonly mayStartLater?: boolean
  }
}

export interface UploadStep extends StepBase {
  readonly kind: 'upload'
  readonly target: string
  /** The text to show. */
  readonly source: string
  /** For an upload by `Path`, the file's bytes in base64. They are written as they are. */
  readonly bytes?: string
  readonly language: string
  readonly mode?: number
  readonly renderer: Renderer
  /** Whether the page needs the content that the file had before. */
  readonly recordsBefore: boolean
  /** How `source` changes the file. Without it, it is the whole file. */
  readonly edit?: FileEdit
  /** Set if `source` leaves lines out, and so must not take the place of a file. */
  readonly isFragment?: true
  /** Where a page has each line of `source`. */
  readonly lines?: readonly { readonly at: Position }[]
}

export interface InterruptStep extends StepBase, OutputRules {
  readonly kind: 'interrupt'
  readonly timeout: number
}

export type LineRange = readonly [from: number, to: number]

export type Renderer =
  | { readonly kind: 'full' }
  | { readonly kind: 'lineRanges'; readonly lines: readonly LineRange[]; readonly ellipsis: string }
  | { readonly kind: 'diff'; readonly pre: string }

export interface Check {
  readonly name: string
  readonly statement: Statement
}

export interface Prose {
  readonly file: string
  /** The front matter as written, with its `---` lines. */
  readonly header: string
  readonly frontMatter: Readonly<Record<string, unknown>>
  readonly parts: readonly Part[]
}

/** A piece of the page: the author's `text`, or what a directive stands for. */
export type Part =
  | { readonly kind: 'text' | 'ref' | 'literal'; readonly text: string }
  | { readonly kind: 'step'; readonly index: number; readonly decorators: readonly Decorator[]; readonly at: Position }
  | { readonly kind: 'outref'; readonly path: readonly string[]; readonly at: Position }
  | { readonly kind: 'link'; readonly guide: string; readonly at: Position }

export type Decorator =
  | { readonly name: 'lineRange'; readonly lines: readonly LineRange[] }
  | { readonly name: 'between'; readonly from: string; readonly to: string }
  | { readonly name: 'head' | 'tail'; readonly count: number }
  | { readonly name: 'hideOutput' | 'diff' }
