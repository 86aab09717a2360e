import type { PageStyle } from '../model/options/page-style.js'

/** The files of a guide, found but not yet read. */
export interface GuideSource {
  readonly name: string
  readonly dir: string
  /** The path of its own folder within the folder of guides. A page of plain Markdown has no folder of its own. */
  readonly folder?: string
  /** How a page of plain Markdown is written. */
  readonly style?: PageStyle
  /** If it is a chapter: all the pages that run as one, in their order. */
  readonly chapters?: readonly string[]
  readonly scripts: readonly string[]
  readonly prose: readonly { readonly file: string; readonly language: string }[]
}
