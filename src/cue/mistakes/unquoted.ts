import { type Declaration, declarationsOf } from '../declarations.js'
import type { Token } from '../tokens.js'
import { HASH_COMMENT } from './comments.js'
import { KEYWORDS, type Mistake } from './mistake.js'

/** The names and texts that lack their double quotes, in a file that CUE has refused. */
export function unquotedIn(source: string, declarations: readonly Declaration[]): Mistake[] {
  return declarations.flatMap((declaration) => {
    const own = comment(declaration) ?? unquotedLabel(source, declaration) ?? unquotedText(declaration)
    const nested = declaration.tokens.filter(({ kind }) => kind === 'group')
    return own ?? nested.flatMap(({ inner }) => unquotedIn(source, declarationsOf(inner)))
  })
}

/** A comment whose first word reads as a definition, such as `#TODO: mend this`. */
function comment(declaration: Declaration): Mistake | undefined {
  const [first, second] = declaration.tokens
  if (first?.kind !== 'name' || !first.text.startsWith('#')) return undefined
  const isProse = second?.kind === 'name' || (declaration.labels.length === 1 && unquotedText(declaration))
  return isProse ? { offset: first.start, message: HASH_COMMENT } : undefined
}

function unquotedLabel(source: string, { labels, value }: Declaration): Mistake | undefined {
  const odd = labels.find(({ token }) => /^\d/.test(token.text))?.token
  if (odd) return needsQuotes(odd.text, odd)

  // What is not one token is not taken for a label, and so starts the value.
  const colon = value.findIndex(({ text }) => text === ':')
  const words = value.slice(0, Math.max(colon, 0))
  if (!words.length || words.some(({ kind }) => kind !== 'name' && kind !== 'other')) return undefined
  const name = source.slice(words[0]!.start, words.at(-1)!.end).replace(/\?$/, '')
  const lacksComma = labels.length > 0 && /^(\d+|true|false|_\w+) +[A-Z]\w*$/.test(name)
  const isAddress = source.startsWith('://', value[colon]!.start)
  return lacksComma || isAddress || /[\n=]/.test(name) ? undefined : needsQuotes(name, words[0]!)
}

function needsQuotes(name: string, { start }: Token): Mistake {
  const nesting = /^[A-Z]\w*(\.[A-Za-z]\w*)+$/.test(name)
    ? ` For nested fields, write ${name.replaceAll('.', ': ')}:`
    : ''
  return { offset: start, message: `this name needs double quotes. Write "${name}": here.${nesting}` }
}

function unquotedText({ labels, value }: Declaration): Mistake | undefined {
  const backtick = value.find(({ text }) => text === '`')
  if (backtick) return { offset: backtick.start, message: 'CUE has no strings in backticks. Use double quotes.' }
  const words = value.slice(0, 2).filter(({ kind, text }) => kind === 'name' && !KEYWORDS.includes(text))
  if (!labels.length || words.length < 2 || /^(true|false|_.*)$/.test(words[0]!.text)) return undefined
  return { offset: words[0]!.start, message: 'this text has no quotes. Put it in double quotes.' }
}
