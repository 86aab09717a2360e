// What the blocks before a step have done, and what they were to do and did not.
import type { Call } from '../../bash/calls.js'
import { runs, type Uses, usesOf } from './uses.js'

const MOVES = /^(?:cd|pushd)$/
const BUILDS = /^(?:sudo )?(?:make|cmake|\.\/configure|(?:go|cargo) (?:build|install)|pip\d? install (?:-e )?\.)/
const CHANGES_A_STATE =
  /\b(?:init|new|create|add|set|put|insert|import|load|save|commit|clone|pull|fetch|sync|login|start|use|install|register|index|track|apply)\b/
const MAKES_FILES = /\b(?:init|new|create|build|generate|gen|export|save|scaffold|compile|render)\b/
const LOOKS_AT_A_FILE = /^(?:cat|ls|head|tail|wc|tree|cd|stat)$/
const TELLS_OF_MAKING = /\b(?:creat|wr[oi]t|sav|generat)\w* .*/gi

export class History {
  /** Whether a `cd` has not taken effect. */
  isInWrongFolder = false
  /** Whether the page has left its starting folder. */
  hasMoved = false
  /** The files and variables that sound statements have written, or have said that they made. */
  private readonly made = new Set<string>()
  /** Those that were left unwritten, or were written from such. */
  private readonly spoilt = new Set<string>()
  /** Whether the last statement, apart from those that only look, was a sound one that is there to make files. */
  private hasJustMade = false
  private readonly pasted = new Set<string>()
  /** The programs that were to run and did not. Each may keep a state of its own. */
  private readonly unfinished = new Set<string>()

  /** @param hasFixture whether the starting folder has files of the project, which the author's need not have had. */
  constructor(private readonly hasFixture: boolean) {}

  noteFile(path: string): void {
    this.made.add(path)
    this.spoilt.delete(path)
    this.pasted.delete(path)
  }

  /** A file that was made from what a page shows of it. */
  notePasted(path: string, source: string): void {
    this.noteFile(path)
    this.pasted.add(path)
    // Its tabs became spaces on their way into the page.
    if (/\.(?:tsv|tab)$/.test(path) && !source.includes('\t')) this.spoilt.add(path)
  }

  isPasted(word: string): boolean {
    return this.pasted.has(word)
  }

  noteSound(command: string, output: string): void {
    const uses = usesOf(command)
    if (!runs(uses, LOOKS_AT_A_FILE)) this.hasJustMade = uses.calls.some((call) => MAKES_FILES.test(verbOf(call)))
    const isSpoilt = this.hasSpoiltInput(uses) || (uses.readsTheFolder && this.hasFixture && !this.hasMoved)
    this.hasMoved ||= runs(uses, MOVES)
    for (const { program, args } of uses.calls)
      if (program === 'rm' || program === 'mv') for (const word of args) this.made.delete(word)
    for (const word of uses.written) {
      if (isSpoilt) this.spoilt.add(word)
      else this.noteFile(word)
    }
    for (const [said] of output.matchAll(TELLS_OF_MAKING))
      for (const word of said.split(/[\s'"`]+/)) this.made.add(word.replace(/^\.\/|\.$/g, ''))
  }

  /** A statement that was skipped, or has failed. One that `showsOutput` is there to print, and changes nothing in place. */
  noteUnsound(command: string, showsOutput = false): void {
    const { written, mayChange, calls } = usesOf(command)
    if (!calls.every(({ program }) => LOOKS_AT_A_FILE.test(program))) this.hasJustMade = false
    for (const word of [...written, ...(showsOutput ? [] : mayChange)]) this.spoilt.add(word)
    for (const call of calls) {
      if (MOVES.test(call.program)) this.isInWrongFolder = true
      else if (CHANGES_A_STATE.test(verbOf(call))) this.unfinished.add(call.program)
    }
  }

  /** The reader does not stay in the folder in which a block has built the tool. */
  noteSkipped(commands: readonly string[]): void {
    const { isInWrongFolder } = this
    for (const command of commands) this.noteUnsound(command)
    if (commands.some((command) => BUILDS.test(command))) this.isInWrongFolder = isInWrongFolder
  }

  hasMade(word: string): boolean {
    return this.made.has(word) && !this.spoilt.has(word)
  }

  /** Whether a statement looks at what the one before was to make, as `cat .toolrc` does after `tool init`. */
  looksAtResult(uses: Uses): boolean {
    return this.hasJustMade && LOOKS_AT_A_FILE.test(uses.calls[0]?.program ?? '')
  }

  hasSpoiltInput({ read, variables }: Uses): boolean {
    return [...read, ...variables].some((word) => this.spoilt.has(word))
  }

  /** Whether one of a statement's programs has missed something, or it is in the wrong folder. */
  hasMissedState({ calls }: Uses): boolean {
    return this.isInWrongFolder || calls.some((call) => verbOf(call) && this.unfinished.has(call.program))
  }
}

/** A tool that keeps a state has verbs for it, as `git add` and `git status` are. A filter has none. */
function verbOf({ args }: Call): string {
  const isSynopsis = args.some((word) => /^\[|^--?h(?:elp)?$/.test(word))
  return isSynopsis ? '' : (/^[a-z][a-z-]*(?: [a-z]+(?= |$))?(?= |$)/.exec(args.join(' '))?.[0] ?? '')
}
