// What the title of a block, or the text before it, says that it is: a file, or the output of the block before.
import type { PageStyle } from '../../model/options/page-style.js'
import type { Block } from '../markups/markup.js'
import { languageOf } from './form.js'
import { FILE_NAME, isFileName } from './titles.js'

/** What was said of a block, and where in the text before it. The later of two claims wins. */
export interface Claim {
  readonly offset: number
}

export interface FileClaim extends Claim {
  readonly target: string
  /** How many of the block's first lines only name the file. */
  readonly heading: number
}

/** Starlight takes such a first line for the title. */
const NAME_IN_COMMENT = /^(?:\/\/|#|--|<!--|\/\*) +(\S+\.[A-Za-z]\w*)(?: +(?:-->|\*\/))?\s*$/

/** Other tools write `file=./a.js#L3-L6` or `file=<rootDir>/a.js` to fill the block from that file. */
export function importsText(file: string): boolean {
  return /#L\d|^<rootDir>/.test(file)
}

export function staysInside(target: string): boolean {
  return !/^(\/|~(?!\/)|\$[A-Z_]+\/)|(^|\/)\.\.(\/|$)|\0|\/$/.test(target)
}

export function fileClaim(block: Block, { savesTitled, files }: PageStyle): FileClaim | undefined {
  if (savesTitled) {
    const title = unmarked(block.title ?? '')
    if (isFileName(title)) return { target: title, heading: 0, offset: Infinity }
    const named = block.title === undefined ? NAME_IN_COMMENT.exec(block.lines[0] ?? '')?.[1] : undefined
    if (named && FILE_NAME.test(named)) return { target: named, heading: 1, offset: Infinity }
  }
  const match = lastMatch(files, block.textBefore)
  return match?.[1] ? { target: unmarked(match[1]), heading: 0, offset: match.index } : undefined
}

export function outputClaim(block: Block, { isPlainGlob, output }: PageStyle): Claim | undefined {
  if (!isPlainGlob && languageOf(block) === 'output') return { offset: Infinity }
  const match = lastMatch(output, block.textBefore)
  return match && { offset: match.index }
}

function lastMatch(patterns: readonly RegExp[], text: string): RegExpExecArray | undefined {
  const matches = patterns.flatMap((pattern) => [...text.trim().matchAll(new RegExp(pattern, `${pattern.flags}g`))])
  return matches.sort((a, b) => a.index - b.index).at(-1)
}

/** A name without the marks of code, emphasis or quotation around it. */
function unmarked(name: string): string {
  return name.replace(/^([`*"']+)(.+?)[`*"']+[:,.]?$/, '$2')
}
