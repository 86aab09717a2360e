import { extname, posix } from 'node:path'
import type { Guide, Part, Step } from '../model/guide.js'
import type { Format } from '../model/options.js'
import { stringAt } from '../read/prose/prose.js'
import type { Variables } from '../run/environment.js'
import type { Transcript } from '../transcript/transcript.js'
import { type Block, blockOf } from './blocks.js'

/** All that a format needs. Formats read no files and run nothing. */
export interface Page {
  readonly guide: Guide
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
  | { readonly kind: 'block'; readonly block: Block; readonly step: Step; readonly index: number }

export type PageFormat = Format | 'raw'

export const INDEX = 'index.html'

const EXTENSIONS: Partial<Record<PageFormat, string>> = { json: '.json', log: '.txt', html: '.html' }

export function pageName(
  { name, scenario, language, prose }: Pick<Guide, 'name' | 'scenario' | 'language'> & { prose: { file: string } },
  format: PageFormat,
): string {
  return (
    [name, scenario, language].filter(Boolean).join('_') + (EXTENSIONS[format] ?? extname(prose.file).toLowerCase())
  )
}

/** The way from one page to another. Both are named from the top of the folder of pages. */
export function wayTo(page: string, from: string): string {
  return posix.relative(posix.dirname(`/${from}`), `/${page}`)
}

export function contentOf(page: Page): Content[] {
  return page.guide.prose.parts.map((part) => resolvePart(part, page))
}

function resolvePart(part: Part, { guide, transcripts, outDefs, links, oneLine }: Page): Content {
  if (part.kind === 'link') return { kind: 'text', text: links.get(part.guide)! }
  if (part.kind === 'outref')
    return { kind: 'outref', text: outDefs === undefined ? '…' : stringAt(outDefs, part.path, 'out.Defs', part.at) }
  if (part.kind !== 'step') return part
  const { index } = part
  const step = guide.steps[index]!
  return { kind: 'block', step, index, block: blockOf(step, transcripts[index], part, oneLine) }
}
