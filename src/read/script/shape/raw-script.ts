// A script as CUE evaluates it. schema.ts holds the same shape as a JSON Schema.

export type RawRule =
  | string
  | { Name?: string; Command?: string; Pattern?: string; Replacement?: string; LineWise?: boolean; Longest?: boolean }

export interface RawRules {
  Sanitisers?: RawRule[]
  Comparators?: RawRule[]
  Inherit?: boolean
  UnstableLineOrder?: boolean
  Timeout?: string
}

export interface RawStatement extends RawRules {
  Cmd?: string
  ExitCode?: number | number[] | 'any'
  Input?: string | { Prompt: string; Send: string }[]
  Until?: string
  Retry?: string
  Skip?: string
  RandomReplace?: string | { Template: string }
  DoNotTrim?: boolean
}

export interface RawRenderer {
  RendererType?: 1 | 2 | 3
  Lines?: [number, number][]
  Ellipsis?: string
  Pre?: string | number
}

export interface RawStep extends RawRules {
  StepType?: 1 | 2 | 3
  Terminal?: string
  InformationOnly?: boolean
  Repeatable?: boolean
  Only?: string[]
  For?: Record<string, RawStep>
  Stmts?: string | (string | RawStatement)[]
  Path?: string
  Skip?: string
  Show?: string
  Interrupt?: boolean
  Target?: string
  Source?: string
  Language?: string
  Mode?: string
  Renderer?: RawRenderer
}

export interface RawTerminal {
  Description?: string
  Image?: string
  Host?: string
  Scenarios?: Record<string, { Image: string }>
}

export interface RawScript extends RawRules {
  Steps?: Record<string, RawStep>
  Defs?: unknown
  Scenarios?: Record<string, RawRules & { Description?: string; Env?: string[] }>
  Terminals?: Record<string, RawTerminal>
  Presteps?: { Package: string; Path?: string; Args?: unknown }[]
  Delims?: [string, string]
  Env?: string[]
  Networks?: string[]
  Languages?: string[]
  FilenameComment?: boolean
  Image?: string
  Inputs?: string[]
  Fixture?: string
  Teardown?: string
  Requires?: string[]
  Resume?: boolean
  Checks?: ('git-clean' | { Name: string; Cmd: string })[]
}
