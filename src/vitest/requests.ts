// Guides are loaded and run in Vitest's main process, where the config's own functions and all that is warm live.
// A worker only declares tests and reports on them. These are the questions that it asks.
import type { Position } from '../diagnostics/diagnostic.js'
import type { Request } from '../judge/guide-judge.js'

/** An error, as plain data. */
export interface Failure {
  readonly message: string
  /** The place in the prose to which reporters point. */
  readonly at: Position
  readonly expected?: string
  readonly actual?: string
}

export interface SuitePlan {
  /** The guide's name, then its scenario's if it has one. */
  readonly names: readonly string[]
  readonly tests: readonly { readonly name: string; readonly at?: Position }[]
}

export type Plan = { readonly suites: readonly SuitePlan[] } | { readonly broken: Failure }

export interface TestRequest extends Omit<Request, 'selected'> {
  readonly suite: number
  /** It can be long, so only the first request of a suite has it. */
  readonly selected?: Request['selected']
}

/** A verdict, as a worker hands it to Vitest. */
export interface TestResult {
  /** Why the test is skipped. */
  readonly skipped?: string
  readonly failure?: Failure
  /** Vitest counts and stores snapshots, so it is given the text, and is told whether that is what is stored. */
  readonly snapshot?: { readonly text: string; readonly isStored: boolean }
  readonly isCached?: boolean
  readonly milliseconds?: number
}

/** By the place of each test in its suite. */
export type TestResults = Map<number, TestResult>

/** A `file` is the path of a test file. */
export interface Requests {
  /** Waits until some of the files can be reported on without keeping the others waiting, and gives those. */
  ready(files: readonly string[]): Promise<readonly string[]>
  /** Stops every guide. */
  cancel(): Promise<void>
  plan(file: string): Promise<Plan>
  /** The result of the test, and of some of those after it if they need no waiting for. */
  judge(file: string, request: TestRequest): Promise<TestResults>
  finish(file: string): Promise<Failure | undefined>
  stop(file: string): Promise<void>
  snapshotPath(file: string): Promise<string>
  readSnapshot(file: string): Promise<string | null>
  /** With no content, the file is removed. */
  saveSnapshot(file: string, content?: string): Promise<void>
}

export type Ask = <Name extends keyof Requests>(
  name: Name,
  ...args: Parameters<Requests[Name]>
) => ReturnType<Requests[Name]>

export interface Question {
  readonly id: number
  readonly name: keyof Requests
  readonly args: readonly unknown[]
}

export interface Answer {
  readonly id: number
  readonly value?: unknown
  readonly error?: string
}

/** The key of the global function by which a generated test module declares its tests. */
export const DECLARE = 'vitest-guides.declare'
