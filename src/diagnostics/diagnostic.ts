import { relative } from 'node:path'
import type { Code } from './codes.js'

/** A place in a file. Lines and columns count from 1. */
export interface Position {
  readonly file: string
  readonly line: number
  readonly column: number
}

/** One fault: where it is, what it is and what to do about it. */
export interface Diagnostic {
  readonly code: Code
  readonly at: Position
  readonly message: string
  /** Shown below the code frame, such as a command's output. */
  readonly detail?: string
  /** What is wrong, in a phrase for a list, where the message's first sentence would not do. */
  readonly brief?: string
  /** Set when it is no step's own doing. */
  readonly during?: 'setup' | 'teardown'
}

/** A fault that has no place yet. */
export type Problem = Pick<Diagnostic, 'code' | 'message' | 'brief'>

/** Faults that an author can mend. Every stage throws these; anything else is a bug of ours. */
export class GuideError extends Error {
  override readonly name = 'GuideError'

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(({ at, message }) => `${at.file}:${at.line}:${at.column}: ${message}`).join('\n'))
  }
}

export function fault(code: Code, at: Position, message: string, detail?: string): GuideError {
  return new GuideError([{ code, at, message, detail }])
}

/** A fault in a script is found once for each scenario and language that it affects. This leaves one of each. */
export function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return [...new Map(diagnostics.map((each) => [JSON.stringify([each.at, each.message]), each])).values()]
}

export function throwAny(diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length) throw new GuideError(distinct(diagnostics))
}

/** The diagnostics that an error carries. Any other error is thrown on. */
export function diagnosticsOf(error: unknown): readonly Diagnostic[] {
  if (error instanceof GuideError) return error.diagnostics
  throw error
}

/** Runs `work`, and adds its faults to `faults` instead of throwing them. */
export function collecting<T>(faults: Diagnostic[], work: () => T): T | undefined {
  try {
    return work()
  } catch (error) {
    faults.push(...diagnosticsOf(error))
  }
}

/** As `collecting`, for work that takes time. */
export async function gathering<T>(faults: Diagnostic[], work: Promise<T>): Promise<T | undefined> {
  try {
    return await work
  } catch (error) {
    faults.push(...diagnosticsOf(error))
  }
}

export function briefOf({ brief, message }: Problem): string {
  return brief ?? message.split(/\.(?: |$)/)[0]!
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

export function startOf(file: string): Position {
  return { file, line: 1, column: 1 }
}

export function describePosition({ file, line, column }: Position, root: string): string {
  return `${relative(root, file) || '.'}:${line}:${column}`
}

/** Gives a function from an offset in `text` to its position. */
export function positionsIn(file: string, text: string): (offset: number) => Position {
  const starts = [0]
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) starts.push(at + 1)
  return (offset) => {
    let [low, high] = [0, starts.length - 1]
    while (low < high) {
      const middle = (low + high + 1) >> 1
      if (starts[middle]! <= offset) low = middle
      else high = middle - 1
    }
    return { file, line: low + 1, column: offset - starts[low]! + 1 }
  }
}
