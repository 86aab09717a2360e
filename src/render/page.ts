import { posix } from 'node:path'
import type { Guide, Part, Step } from '../model/guide.js'
import type { Layout } from '../model/options/page-names.js'
import { stringAt } from '../read/prose/prose.js'
import type { Variables } from '../run/environment.js'
import type { Transcript } from '../transcript/transcript.js'
import { blockOf, type StepBlock } from './blocks.js'
import { captioned } from './captions.js'

/** All that a format needs. Formats read no files and run nothing. */
export interface Page {
  readonly guide: Guide
  readonly layout: Layout
  /** One for each step. In a preview, a step that has not been recorded has none. */
  readonly transcripts: readonly (Transcript | undefined)[]
  /** The `Defs` of the output package, or nothing in a preview of a guide that has not been recorded. */
  readonly outDefs?: unknown
  /** The page that each linked guide's name stands for. */
  readonly links: ReadonlyMap<string, string>
  /** Each command on one line. Only preguide's formats are given these. */
  readonly oneLine: ReadonlyMap<string, string>
  /** The path of the prose, for people to read. */
  readonly source: string
  /** Gives a picture that the prose names as a `data:` address, if it is a file of the project. */
  readonly picture: (address: string) => string | undefined
  /** The presteps' real values, where they are to be shown. */
  readonly variables?: Variables
  /** The text to show for a step, by its index, where the author has written that out. Only `html` is given these. */
  readonly asWritten?: ReadonlyMap<number, string>
}

/** A page's content, in order. Text from a `ref` is the author's; text from an `outref` is what a program printed. */
export type Content =
  | { readonly kind: 'text' | 'ref' | 'literal' | 'outref'; readonly text: string }
  | { readonly kind: 'block'; readonly block: StepBlock; readonly step: Step; readonly index: number }

export const INDEX = 'index.html'

/** The way from one page to another. Both are named from the top of the folder of pages. */
export function wayTo(page: string, from: string): string {
  return posix.relative(posix.dirname(`/${from}`), `/${page}`)
}

/** A path as it can stand in a link of Markdown or HTML. */
export function escapeAddress(path: string): string {
  return path.replace(
    /[\s"#%'()<>?]/g,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  )
}

export function contentOf(page: Page): Content[] {
  return page.guide.prose.parts.map((part) => resolvePart(part, page))
}

function resolvePart(part: Part, { guide, layout, transcripts, outDefs, links, oneLine }: Page): Content {
  if (part.kind === 'link') return { kind: 'text', text: links.get(part.guide)! }
  if (part.kind === 'outref')
    return { kind: 'outref', text: outDefs === undefined ? '…' : stringAt(outDefs, part.path, 'out.Defs', part.at) }
  if (part.kind !== 'step') return part
  const { index } = part
  const step = guide.steps[index]!
  const block = blockOf(step, transcripts[index], part, oneLine)
  return { kind: 'block', step, index, block: captioned(block, step, guide, layout) }
}
