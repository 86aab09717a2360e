// Rules for markdown-it that find what a site takes out of a page before a reader sees it.
import type { MarkdownIt, StateBlock } from 'markdown-it'
import { INTERRUPTING, parsingOf, pushMarkup, type Rule, textOf } from './parsing.js'

/** A page may also start with a horizontal rule. YAML starts with a key, and has no fence at the margin. */
const YAML = /^\s*---[ \t]*\n(?=(?:[ \t]*(?:#.*)?\n)*[^\n:]+:\s)(?:(?!```|~~~).*\n)*?(?:---|\.\.\.)[ \t]*(?=\n|$)/
const TOML = /^\s*\+\+\+[ \t]*\n(?:.*\n)*?\+\+\+[ \t]*(?=\n|$)/

/** How each language of templates starts a comment, and ends it. */
const TEMPLATES: Record<string, [start: RegExp, end: RegExp]> = {
  liquid: [/\{%-?\s*comment\b[^%]*%\}/, /\{%-?\s*(?:end|\/)comment\s*-?%\}/],
  hugo: [/\{\{[<%]\s*comment\s*[>%]\}\}/, /\{\{[<%]\s*\/\s*comment\s*[>%]\}\}/],
  go: [/\{\{(?:- )?\s*\/\*/, /\*\/\s*-?\}\}/],
  // `{#name}` is the id of a heading.
  jinja: [/\{#(?![\w:.-]+(?:\s[^#]*)?\})/, /#\}/],
  handlebars: [/\{\{!--/, /--\}\}/],
  erb: [/<%#/, /%>/],
  kramdown: [/\{::comment\}/, /\{:\/(?:comment)?\}/],
  // Docusaurus reads .md as MDX too.
  mdx: [/\{\s*\/\*/, /\*\/\s*\}/],
}
const LONGEST_COMMENT_LINES = 2000

export function addHiddenText({ block }: MarkdownIt): void {
  block.ruler.before('site fence', 'front matter', frontMatter)
  block.ruler.after('code', 'template comment', templateComment, INTERRUPTING)
  block.ruler.after('code', 'mdx comment', mdxComment, INTERRUPTING)
  block.ruler.after('code', 'myst comment', mystComment, INTERRUPTING)
}

export function frontMatterOf(text: string): string | undefined {
  return (YAML.exec(text) ?? TOML.exec(text))?.[0]
}

function hide(state: StateBlock, from: number, to: number): void {
  for (let line = from; line < to; line++) parsingOf(state).hidden.add(line)
  state.line = to
}

const frontMatter: Rule = (state, line) => {
  if (line !== state.skipEmptyLines(0) || state.level > 0) return false
  const found = frontMatterOf(state.src)
  if (found) hide(state, 0, found.split('\n').length)
  return found !== undefined
}

const templateComment: Rule = (state, line, end, isSilent) => {
  const text = textOf(state, line)
  if (!/[{<]/.test(text)) return false
  for (const [start, closer] of Object.values(TEMPLATES)) {
    const match = start.exec(text)
    const rest = match ? text.slice(match.index + match[0].length) : ''
    // In the middle of a sentence it is more likely talked about than used.
    if (!match || (match.index > 0 && rest.trim()) || closer.test(rest)) continue
    const limit = Math.min(end, line + LONGEST_COMMENT_LINES)
    let last = line + 1
    while (last < limit && !closer.test(textOf(state, last))) last++
    if (last === limit) continue
    if (isSilent) return true
    // An instruction may be wrapped in such a comment to keep it out of the HTML. One beside a fence went out with it.
    if (/```|~~~/.test(state.getLines(line, last, 0, false))) hide(state, line, last + 1)
    else pushMarkup(state, line, last + 1)
    return true
  }
  return false
}

const mdxComment: Rule = (state, line, end, isSilent) => {
  if (!parsingOf(state).isMdx || !/^\{\s*\/\*/.test(textOf(state, line))) return false
  let last = line
  while (!isSilent && last < end - 1 && !textOf(state, last).includes('*/')) last++
  if (!isSilent) pushMarkup(state, line, last + 1)
  return true
}

/** On other sites a line that starts with `%` is text, so only one that speaks to us is taken for a comment. */
const mystComment: Rule = (state, line, _end, isSilent) => {
  if (!/^%\s*guide\b/.test(textOf(state, line))) return false
  if (!isSilent) pushMarkup(state, line, line + 1, 'myst comment')
  return true
}
