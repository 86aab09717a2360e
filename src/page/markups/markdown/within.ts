// What a block stands within: headings, containers, and shortcodes that come in pairs. Lines count from 0.
import type { Token } from 'markdown-it'
import { type Container, Containers, SHORTCODE } from './containers.js'

interface Scope {
  readonly names: readonly string[]
  /** A heading ends those of its own level and below, if the same container or quote holds them. */
  readonly level?: number
  readonly container?: Container
  /** The line after the quote or the shortcode. */
  readonly end: number
}

const ID = /\s*\{(?:[#:][^{}]*|\s*\/\*\s*#[^{}]*\*\/\s*)\}$/
const LINK = /!?\[([^[\]]*)\]\([^()]*\)/g
const INLINE_MARKS = /[`*]|\b_|_\b|<\/?[A-Za-z][^<>]*>/g

/** The names for each line. Lines that have the same ones share one list. */
export function namesByLine(
  tokens: readonly Token[],
  lines: readonly string[],
  containersAt: readonly Containers[],
  isTaken: (line: number) => boolean,
): (readonly string[])[] {
  const starts = new Map([...headingsIn(tokens, containersAt), ...shortcodesIn(lines, isTaken)])
  let scopes: Scope[] = []
  let containers = new Containers()
  let names: readonly string[] = []
  return lines.map((_, line) => {
    const started = starts.get(line)
    const now = containersAt[line] ?? containers
    if (!started && now === containers && scopes.every(({ end }) => line < end)) return names
    containers = now
    scopes = scopes.filter(
      (each) => line < each.end && containers.has(each.container) && !(started && ends(started, each)),
    )
    if (started) scopes.push(started)
    names = [...scopes.flatMap((each) => each.names), ...containers.names]
    return names
  })
}

function ends(heading: Scope, { level = 0, container, end }: Scope): boolean {
  return heading.level !== undefined && level >= heading.level && container === heading.container && end === heading.end
}

function headingsIn(tokens: readonly Token[], containersAt: readonly Containers[]): [number, Scope][] {
  const headings: [number, Scope][] = []
  const endsOfQuotes: number[] = []
  for (const [index, { type, tag, map }] of tokens.entries()) {
    if (type === 'blockquote_open') endsOfQuotes.push(map![1])
    if (type === 'blockquote_close') endsOfQuotes.pop()
    if (type !== 'heading_open') continue
    const written = tokens[index + 1]!.content.replace(ID, '')
    const names = [...new Set([written.replace(LINK, '$1').replace(INLINE_MARKS, '').trim(), written])]
    const container = containersAt[map![0]]?.innermost
    headings.push([map![0], { names, level: Number(tag[1]), container, end: endsOfQuotes.at(-1) ?? Infinity }])
  }
  return headings
}

/** Only its end shows that a shortcode holds anything. */
function shortcodesIn(lines: readonly string[], isTaken: (line: number) => boolean): [number, Scope][] {
  const pairs: [number, Scope][] = []
  const open = new Map<string, number[]>()
  for (const [line, text] of lines.entries()) {
    const [, isEnd, name] = (text.includes('{') && !isTaken(line) && SHORTCODE.exec(text.trim())) || []
    if (!name) continue
    if (!open.has(name)) open.set(name, [])
    if (!isEnd) open.get(name)!.push(line)
    else if (open.get(name)!.length) pairs.push([open.get(name)!.pop()!, { names: [name], end: line }])
  }
  return pairs
}
