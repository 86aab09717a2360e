// Finds the blocks that a site writes in a markup of its own, by the entry's patterns.
import { positionsIn } from '../../diagnostics/diagnostic.js'
import { linesOf } from '../../files/text.js'
import type { Block } from './markup.js'

export interface CustomBlock extends Pick<Block, 'at' | 'language' | 'words' | 'title' | 'lines' | 'span'> {
  /** The last line of its markup. */
  readonly end: number
  /** Whether nothing but its code stands on the lines of that. */
  readonly hasOwnLines: boolean
}

const SHARES_LINES = 'the code of this block shares a line with its markup. Write the output by hand.'

/** In the order of the page. Where two overlap, the one that starts first counts. */
export function customBlocksIn(file: string, text: string, patterns: readonly RegExp[]): CustomBlock[] {
  const matches = patterns
    .flatMap(({ source, flags }) => [...text.matchAll(new RegExp(source, `${flags.replace('d', '')}dg`))])
    .filter(({ groups }) => groups?.code !== undefined)
    .sort((a, b) => a.index - b.index)
  if (!matches.length) return []
  const position = positionsIn(file, text)
  const rows = text.split('\n')
  let done = 0
  return matches.flatMap(({ 0: whole, index, groups, indices }) => {
    if (index < done) return []
    done = index + whole.length
    const { code = '', language = '', title } = groups!
    // The line ends and the indentation next to the markup are that markup's.
    const lead = /^[ \t]*\n/.exec(code)?.[0].length ?? 0
    const written = linesOf(code.slice(lead).replace(/\n[ \t]+$/, '\n'))
    const { line, column } = position(indices!.groups!.code![0] + lead)
    const hasOwnLines = column === 1 && written.every((each, offset) => rows[line - 1 + offset] === each)
    const prefix = hasOwnLines ? sharedIndentOf(written) : ''
    const at = position(index + whole.search(/\S|$/))
    const whyUnwritable = hasOwnLines ? undefined : SHARES_LINES
    return {
      at,
      language,
      words: '',
      title,
      lines: written.map((each) => each.slice(prefix.length)),
      span: { file, line, fence: [at.line, undefined] as const, isIndented: true, prefix, whyUnwritable },
      end: position(index + Math.max(0, whole.trimEnd().length - 1)).line,
      hasOwnLines,
    }
  })
}

/** The text with empty lines in place of their code, so that none of that is taken for markup. */
export function withoutCode(text: string, blocks: readonly CustomBlock[]): string {
  if (!blocks.length) return text
  const rows = text.split('\n')
  for (const { span, lines, hasOwnLines } of blocks)
    if (hasOwnLines) rows.fill('', span.line - 1, span.line - 1 + lines.length)
  return rows.join('\n')
}

function sharedIndentOf(lines: readonly string[]): string {
  const [first = '', ...rest] = lines.filter((line) => line.trim()).map((line) => /^[ \t]*/.exec(line)![0])
  return rest.reduce(
    (shared, indent) => (indent.startsWith(shared) ? shared : shared.startsWith(indent) ? indent : ''),
    first,
  )
}
