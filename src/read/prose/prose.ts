import { isBinary } from '../../cue/bytes.js'
import { type Diagnostic, fault, type Position, positionsIn } from '../../diagnostics/diagnostic.js'
import { suggest } from '../../diagnostics/suggest.js'
import { readText } from '../../files/text.js'
import { findMarkers, type Marker, shownRanges, type Variant } from './conditions.js'
import { type Delimiters, type ProsePiece, readPieces } from './directives.js'
import { type FrontMatter, readFrontMatter } from './front-matter.js'

/** A prose file, read as far as can be done without choosing a scenario. */
export interface ProseFile {
  readonly file: string
  readonly text: string
  readonly frontMatter: FrontMatter
  readonly markers: readonly Marker[]
  readonly position: (offset: number) => Position
}

export async function readProse(file: string): Promise<ProseFile> {
  const text = readText(file)
  const position = positionsIn(file, text)
  const frontMatter = await readFrontMatter(text, position)
  const markers = await findMarkers(text, frontMatter.end, position, /\.mdx$/i.test(file))
  return { file, text, frontMatter, markers, position }
}

export function piecesIn(
  { text, frontMatter, markers, position }: ProseFile,
  variant: Variant,
  delims: Delimiters,
  faults: Diagnostic[],
): ProsePiece[] {
  const ranges = shownRanges(markers, [frontMatter.end, text.length], variant)
  return ranges.flatMap((range) => readPieces(text, range, delims, position, faults))
}

/**
 * @param holder what to call `defs` in a message.
 * @param otherwise a second remedy, for when not even the first name of the path is known.
 */
export function stringAt(
  defs: unknown,
  path: readonly string[],
  holder: string,
  at: Position,
  otherwise?: string,
): string {
  let value = defs
  for (const [depth, key] of path.entries()) {
    const fields = Object.entries(value && typeof value === 'object' ? value : {})
    const found = fields.find(([name]) => name.normalize() === key.normalize())
    const names = fields.map(([name]) => name).filter((name) => !name.startsWith('PREGUIDE_'))
    if (!found) {
      const help = suggest(key, names, 'Declare it.') + (otherwise && depth === 0 ? ` ${otherwise}` : '')
      throw fault('prose', at, `${[holder, ...path.slice(0, depth)].join('.')} has no "${key}". ${help}`)
    }
    value = found[1]
  }
  if (typeof value === 'string') return value
  const name = `${holder}.${path.join('.')}`
  if (isBinary(value))
    throw fault('prose', at, `${name} holds bytes that are not text. Encode them, as with hex.Encode.`)
  throw fault('prose', at, `${name} is not a string. Name a string, or make one with "\\(…)".`)
}
