// How a statement's output is compared, and what a page shows of it.

/** How output is stored and compared. */
export interface OutputRules {
  readonly sanitisers: readonly Sanitiser[]
  readonly comparators: readonly Comparator[]
  readonly unstableLineOrder: boolean
}

export interface Pattern {
  readonly pattern: string
  readonly lineWise?: boolean
  readonly longest?: boolean
}

export type Comparator = Pattern | { readonly name: string }
export type Sanitiser = (Pattern & { readonly replacement: string }) | { readonly name: string }

export interface Turn {
  readonly prompt: string
  readonly text: string
  /** Whether it goes on with the line before, as after Python's `... `. */
  readonly continues: boolean
}

/** Where some lines of a block stand. A page may take its text from another file, so this names the file. */
export interface Span {
  readonly file: string
  /** The line of the file where they start, or would. */
  readonly line: number
  /** The lines of the block's opening and closing marks. The latter is missing when it is left open. */
  readonly fence: readonly [number, number | undefined]
  /** Whether it is an indented block, which has no marks. `fence` then starts with the block's first line. */
  readonly isIndented?: boolean
  /** What stands before each line of the block, in a list or a quote. */
  readonly prefix: string
  /** What stands before the first line in place of `prefix`, where that shares its line with a command. */
  readonly firstPrefix?: string
  /** Why `-u` cannot write here, as a sentence with its remedy. */
  readonly whyUnwritable?: string
}

export interface Prompt {
  /** As the line has it, with the space after it. */
  readonly text: string
  /** A block that starts with one kind may go on with that kind, and with `$`, beyond doubt. */
  readonly kind: 'dollar' | 'decorated' | 'arrow' | 'percent' | 'own'
}

/** What decides which lines of a block start a statement. */
export interface Prompts {
  /** Those that the project adds to the built-in ones. */
  readonly own: readonly string[]
  /** That of the block's first statement. */
  readonly first?: Prompt
}

export interface ExpectedOutput extends Omit<Span, 'file'> {
  /** @default that of its statement */
  readonly file?: string
  readonly lines: readonly string[]
  /**
   * How many of the last lines are comments, or blank lines among them. They may be the author's or may be output.
   * @default 0
   */
  readonly comments?: number
  /**
   * The marks that stand for any text.
   * @default ['...']
   */
  readonly wildcards?: readonly string[]
  readonly prompts?: Prompts
  /** Whether it is a block by itself, in which no line can be a command or a comment. */
  readonly hasOwnBlock?: boolean
  /** Whether any output will do, if `lines` turn out to be the author's comments. */
  readonly isOptional?: boolean
}
