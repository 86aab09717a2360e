import type { Problem } from '../diagnostics/diagnostic.js'
import type { FoundItem, GivenItem } from '../files/kept/items.js'
import { LIMITS, mebibytes } from '../files/limits.js'

/** A fault of the machine or of what was asked of it. The run gives it a position. */
export class MachineError extends Error {
  override readonly name = 'MachineError'
}

/** A program on a terminal. */
export interface Tty {
  /** Types at the keyboard. */
  type(text: string): void
  resize(columns: number, rows: number): void
  /** Takes the one listener that gets all output, from the first byte on. */
  listen(listener: (data: Buffer) => void): void
  readonly closed: Promise<void>
}

/** A program on a terminal that also has a pipe to read from, which nothing typed or printed can disturb. */
export interface PipedTty extends Tty {
  send(text: string): void
}

export interface ExecResult {
  readonly exitCode: number
  readonly stdout: Buffer
  readonly stderr: string
}

/** What a shell resolves a path against, and how it creates files. */
export interface Place {
  readonly folder: string
  readonly home: string
  readonly umask: number
}

export interface FileWrite {
  readonly target: string
  readonly content: Buffer
  readonly mode?: number
  /** Whether to give back what the file held. */
  readonly readsBefore: boolean
}

/** Carries whole folders to a machine and back. Paths are those that the guide's programs know. */
export interface Folders {
  readonly home: string
  /** Out of the guide's way, and at the same path in each run: Go builds a module again if it has moved. */
  readonly spare: string
  /** The same, as a program names it that resolves links. */
  readonly realSpare: string
  /**
   * Makes a folder in `home` or `spare`, unless it would be empty. If that fails, nothing of it is left.
   * @returns false if something is there already.
   */
  put(folder: string, items: readonly GivenItem[]): Promise<boolean>
  /** Links are not followed. @param enters says which folders are of interest. The others may come all the same. */
  read(folder: string, enters: (path: string) => boolean): AsyncIterable<FoundItem>
}

/** Where shells run: the host, a sandbox, or one container. */
export interface Machine {
  /** Of a machine that starts in the background: `setup` holds only once this has resolved. */
  readonly ready?: Promise<void>
  /** The options that make bash start as a reader's does here. */
  readonly bashOptions: string
  /** One line of shell text for a new shell to run first. A run may add to it. */
  setup: string
  /** Real paths, and what output shows in their place. */
  readonly shownPaths: ReadonlyMap<string, string>
  /** Runs a bash script on a new terminal. */
  openTty(script: string): Promise<Tty>
  /** As `openTty`, with the path of the pipe as the script's `$1`. */
  openPipedTty(script: string): Promise<PipedTty>
  /** Runs a bash script beside the shells. Its input is never closed, so it must know how much to read. */
  exec(script: string, args: readonly string[], input?: Buffer): Promise<ExecResult>
  /** @returns the earlier content, when it was asked for and there was some. */
  writeFile(write: FileWrite, place: Place): Promise<Buffer | undefined>
  /** @param guide tells this guide from every other on the computer. */
  openFolders(guide: string): Promise<Folders>
  /** Where this computer has a folder, if that is the machine's home. The folder above it is out of a sandbox's reach. */
  homeOnHost?(folder: string): string | undefined
  /** Of a machine whose processes are this computer's: whether it is known to have none but its shells. */
  hasOnlyShells?(): boolean
  /** What to add to a failure with this output, if the machine itself may be the cause. */
  explain?(output: string): Problem | undefined
  /** Ends every process and removes every trace. It never fails, and may be called again. */
  stop(): Promise<void>
}

export const TOO_LARGE_FOR_DIFF = `it is over the limit of ${mebibytes(LIMITS.uploadBytes)} for a diff. Remove the decorator.`
export const COLUMNS = 80
export const ROWS = 24
export const TERMINAL_ENV = { TERM: 'dumb', NO_COLOR: 'true', PAGER: 'cat' }

/** The target as an absolute path. `..` is left for the file system to resolve, since it may follow a link. */
export function absoluteTarget(target: string, { folder, home }: Place): string {
  if (target.startsWith('~/')) return home + target.slice(1)
  return target.startsWith('/') ? target : `${folder}/${target}`
}

/** Waits for `work`, but no longer than `milliseconds`. */
export async function within<T>(milliseconds: number, work: Promise<T>): Promise<T | undefined> {
  let timer: NodeJS.Timeout | undefined
  const timeout = new Promise<undefined>((resolve) => {
    timer = setTimeout(resolve, milliseconds, undefined)
  })
  try {
    return await Promise.race([work, timeout])
  } finally {
    clearTimeout(timer)
  }
}
