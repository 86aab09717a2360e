import type { Project } from '../model/project.js'

export const MODES = ['jekyll', 'github', 'raw'] as const

/** What preguide's flags and variables ask of `gen`. */
export interface GenFlags {
  readonly project: Project
  /** The folder of guides, unless guide folders are named. */
  readonly dir?: string
  readonly folders: readonly string[]
  readonly out?: string
  readonly mode: (typeof MODES)[number]
  readonly run?: string
  /** When it is not given, PREGUIDE_SKIP_CACHE decides. */
  readonly skipCache?: boolean
  readonly parallel: number
  readonly packageName?: string
  /** The terminals that `-runargs` names. */
  readonly terminals: readonly string[]
  readonly debug: boolean
  readonly debugCache: boolean
  readonly progress: boolean
}
