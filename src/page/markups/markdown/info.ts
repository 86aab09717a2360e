// The text after an opening fence, in the spellings of the common sites.

export interface Info {
  readonly language: string
  readonly words: string
  readonly title?: string
}

/** A directive of MyST. R Markdown writes a language in the same way. */
export const DIRECTIVE = /^\s*\{(?!(?:bash|sh|zsh|shell|console|r|python)\})([a-z][\w:-]*)\}\s*(.*)/

/** `js`, `js{1,3}`, `js:line-numbers`, `js,ignore`, `js[a.js]` and so on. */
const LANGUAGE = /^([^\s{[(:,="']*)(?::([^\s{[]*))?/
/** `{.js title="a.js"}`, or `{js}` as R Markdown has it. */
const BRACES = /^\{\s*(?:#\S+\s+)?\.?([\w+-]+)(?![\w+=-]),?(.*?)\}(.*)$/
const TITLE = /(?:^|[\s{,(])(?:title|filename)=(?:"([^"]*)"|'([^']*)'|([^\s,})]+))/
/** Text that a site is to mark in the block: `"a b"`, `ins="a b"` or `/a b/`. */
const MARKED_TEXT = /(title=|filename=)?(?:"(?:\\.|[^"\\])*"|(?<!\w)'[^']*'|(?<=^|\s)\/(?:\\.|[^/\\])+\/(?!\S))/g
const BRACKETS = /(?<![=\w]|\[)\[([^\]]+)\](?!\])/

export function readInfo(text: string): Info {
  const info = text.trim().replace(BRACES, '$1 $2 $3')
  const [head = '', language = '', suffix = ''] = LANGUAGE.exec(info) ?? []
  // With no language, the first option stands in its place.
  if (info[language.length] === '=') return { language: '', words: info, title: titleIn(info) }
  const words = info.slice(head.length).trim()
  return { language, words, title: titleIn(words) ?? (/[./]/.test(suffix) ? suffix : undefined) }
}

function titleIn(text: string): string | undefined {
  // A label in brackets may have quotes of its own.
  const words = text.startsWith('[') ? text : text.replace(MARKED_TEXT, (all, key?: string) => (key ? all : '""'))
  const [, double, single, bare] = TITLE.exec(words) ?? []
  return double ?? single ?? bare ?? BRACKETS.exec(words.replace(/="[^"]*"/g, ''))?.[1]?.trim()
}
