// Guides are loaded and run in Vitest's main process, where the config's own functions and all that is warm live.
// A worker only declares tests and reports on them. These are the questions that it asks.
import type { Diagnostic, Position } from '../diagnostics/diagnostic.js'
import type { VerdictRequest } from '../judge/guide-judge.js'
import type { Verdict } from '../transcript/verdict.js'

export interface SuitePlan {
  /** The guide's name, then its scenario's if it has one. */
  readonly names: readonly string[]
  readonly tests: readonly { readonly name: string; readonly at?: Position }[]
}

/** The tests of a file, or the faults for which it has none. Faults are shown with paths from `root`. */
export type Plan = { readonly root: string } & (
  { readonly suites: readonly SuitePlan[] } | { readonly faults: readonly Diagnostic[] }
)

export interface TestRequest extends Omit<VerdictRequest, 'selected'> {
  readonly suite: number
  /** It can be long, so only the first request of a suite has it. */
  readonly selected?: VerdictRequest['selected']
}

/** By the place of each test in its suite. */
export type Verdicts = Map<number, Verdict>

/** What is asked of the whole round. A `file` is the path of a test file. */
export interface RoundRequests {
  /** Waits until some of the files can be reported on without keeping the others waiting, and gives those. */
  ready(files: readonly string[]): Promise<readonly string[]>
  plan(file: string): Promise<Plan>
  /** Stops every guide. */
  stop(): Promise<void>
}

/** What is asked of one test file, once it has been planned. Before that, there is no answer. */
export interface FileRequests {
  /** The verdict on the test, and on some of those after it if they need no waiting for. */
  judge(request: TestRequest): Promise<Verdicts>
  /** @returns the faults that are no test's. */
  finish(): Promise<Diagnostic[]>
  stop(): Promise<void>
  snapshotPath(): string | undefined
  readSnapshot(): string | undefined
  /** With no content, the file is removed. */
  saveSnapshot(content?: string): void
}

export interface Question {
  readonly id: number
  /** Missing for a question to the round. */
  readonly file?: string
  readonly name: string
  readonly args: readonly unknown[]
}

export interface Answer {
  readonly id: number
  readonly value?: unknown
  readonly error?: string
}

/** The key of the global function by which a generated test module declares its tests. */
export const DECLARE = 'vitest-guides.declare'
