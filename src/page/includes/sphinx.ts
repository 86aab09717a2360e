// What Sphinx's `include` and `literalinclude` take of a file, in whichever markup they are written.
import type { Line } from './lines.js'
import { cannotTake, dedented, inRanges, type Part, rangesIn, sliced, withoutFrontMatter } from './parts.js'
import type { Include } from './syntax.js'

/** An option with no value has the empty text. */
export type Options = ReadonlyMap<string, string>

/** Sphinx starts from the page even within an included file. Without Sphinx, MyST starts from that file. */
export function sphinxFile(target: string): Pick<Include, 'path' | 'folders'> {
  if (!target.startsWith('/')) return { path: target, folders: ({ pageFolder, ownFolder }) => [pageFolder, ownFolder] }
  return { path: target.slice(1), folders: (site) => [site.nearest('conf.py', 'myst.yml'), site.root] }
}

/** Its lines count from 0, and its texts may cut a line in two. */
export function includedBy(options: Options, file: Part, isBlock: boolean): Part {
  const lineAt = (name: string): number | undefined => {
    const number = options.has(name) ? Number(options.get(name)) : undefined
    return number !== undefined && number < 0 ? Math.max(0, file.lines.length + number) : number
  }
  const [start, end] = [lineAt('start-line'), lineAt('end-line')]
  let part = start === undefined && end === undefined ? file : inRanges(file, [[(start ?? 0) + 1, end]])
  const [after, before] = [options.get('start-after'), options.get('end-before')]
  if (after) {
    const index = indexOfText(part, after, 'start-after')
    const line = part.lines[index]!
    const rest = sliced(part, index + 1)
    part = { ...rest, lines: [...piece(line, line.text.slice(line.text.indexOf(after) + after.length)), ...rest.lines] }
  }
  if (before) {
    const index = indexOfText(part, before, 'end-before')
    const line = part.lines[index]!
    part = { ...part, lines: [...part.lines.slice(0, index), ...piece(line, line.text.split(before)[0]!)] }
  }
  return isBlock ? part : withoutFrontMatter(part)
}

function piece(line: Line, text: string): Line[] {
  return text.trim() ? [{ ...line, text, kind: 'mixed' }] : []
}

/** The options work in Sphinx's order, so `lines` counts within what the texts have left. */
export function literallyIncludedBy(options: Options, file: Part): Part {
  if (options.has('diff'))
    throw cannotTake(file, 'the option diff is not read. Show the change in a diff block, or skip this one.')
  const object = options.get('pyobject')
  let part = object ? object.split('.').reduce(pythonObject, file) : file
  for (const name of ['start-at', 'start-after', 'end-at', 'end-before']) {
    const text = options.get(name)
    if (!text) continue
    const index = indexOfText(part, text, name, name === 'end-before' ? 1 : 0)
    const cut = name === 'start-after' || name === 'end-at' ? index + 1 : index
    part = name.startsWith('start') ? sliced(part, cut) : sliced(part, 0, cut)
  }
  const [lines, dedent] = [options.get('lines'), options.get('dedent')]
  if (lines) part = inRanges(part, rangesIn(lines, '-'))
  if (dedent !== undefined) part = dedented(part, /^\d+$/.test(dedent) ? Number(dedent) : undefined)
  const made = (name: string): Line[] =>
    (options.get(name)?.split('\n') ?? []).map((text) => ({ ...file.at, text, added: 0, removed: '', kind: 'made' }))
  return { ...part, lines: [...made('prepend'), ...part.lines, ...made('append')] }
}

function indexOfText(part: Part, text: string, option: string, from = 0): number {
  const index = part.lines.findIndex((line, index) => index >= from && line.text.includes(text))
  if (index >= 0) return index
  const where = part.line > 1 ? ` from line ${part.line} on` : ''
  throw cannotTake(part, `${part.name} has no "${text}"${where}. Correct the option ${option}, or put the text back.`)
}

/** A function or a class at the outermost level that has one of that name, with its decorators. */
function pythonObject(part: Part, name: string): Part {
  const texts = part.lines.map(({ text }) => text)
  const indentOf = (index: number): number => texts[index]!.search(/\S/)
  const [own] = [...texts.keys()]
    .filter((index) => /^\s*(?:async\s+def|def|class)\s+(\w+)/.exec(texts[index]!)?.[1] === name)
    .sort((a, b) => indentOf(a) - indentOf(b))
  if (own === undefined)
    throw cannotTake(part, `${part.name} has no function or class "${name}". Correct the option pyobject.`)
  let start = own
  while (start > 0 && texts[start - 1]!.trimStart().startsWith('@')) start--
  let last = own
  let isInString = false
  for (let index = own + 1; index < texts.length; index++) {
    const text = texts[index]!
    if (!isInString && /^\s*(?:#|$)/.test(text)) continue
    if (!isInString && indentOf(index) <= indentOf(own) && !/^\s*[)\]}]/.test(text)) break
    if (text.split(/"""|'''/).length % 2 === 0) isInString = !isInString
    last = index
  }
  return sliced(part, start, last + 1)
}
