import { attempt } from '../../files/attempt.js'
import { withoutFinalNewline } from '../../files/text.js'
import { textSerializer } from './text-serializer.js'

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/g
const STRING_OR_BRACKET = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|[[\]{}]/g
/** Where an object or an array may start: at the start of a line. */
const START = /(?<![^\n])[ \t]*[[{]/g

/** Prints each object or array of JSON that has its lines to itself with sorted keys, and in one layout. */
export const json = textSerializer('', (text) => {
  const ends = endsOfBrackets(text)
  let result = ''
  let done = 0
  for (const { 0: start, index } of text.matchAll(START)) {
    const end = ends.get(index + start.length - 1)
    if (index < done || end === undefined) continue
    const rest = /[ \t]*(?=\n|$)/y
    rest.lastIndex = end
    const printed = rest.test(text) ? attempt(() => canonical(text.slice(index, end))) : undefined
    if (printed === undefined) continue
    result += text.slice(done, index) + printed
    done = rest.lastIndex
  }
  // Servers often end their answer with no newline.
  return done && done === text.length ? `${withoutFinalNewline(result)}\n` : result + text.slice(done)
})

/** For each opening bracket, the offset after the one that closes it. */
function endsOfBrackets(text: string): Map<number, number> {
  const ends = new Map<number, number>()
  const open: number[] = []
  for (const { 0: token, index } of text.matchAll(STRING_OR_BRACKET)) {
    if (token === '[' || token === '{') open.push(index)
    else if (token.length === 1 && open.length) ends.set(open.pop()!, index + 1)
  }
  return ends
}

function canonical(source: string): string {
  JSON.parse(source)
  // JavaScript would round a long number, and two that differ would then be equal. So each is read as a text.
  const tagged = source.replace(STRING_OR_NUMBER, (token) =>
    token.startsWith('"') ? `"s${token.slice(1)}` : `"n${token}"`,
  )
  return print(JSON.parse(tagged), '')
}

function print(value: unknown, indent: string): string {
  if (typeof value === 'string')
    return value.startsWith('s') ? JSON.stringify(value.slice(1)) : numberOf(value.slice(1))
  if (typeof value !== 'object' || value === null) return String(value)
  const inner = `${indent}  `
  const items = Array.isArray(value)
    ? value.map((item) => print(item, inner))
    : Object.entries(value)
        .sort(([a], [b]) => (a < b ? -1 : 1))
        .map(([key, item]) => `${print(key, inner)}: ${print(item, inner)}`)
  const [open, close] = Array.isArray(value) ? '[]' : '{}'
  return items.length ? `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}` : `${open}${close}`
}

/** `1.0` and `1e0` are `1`. One with more digits than JavaScript holds stays as it is written. */
function numberOf(written: string): string {
  const isExact = written.replace(/[eE].*|\D/g, '').length <= 15 && Number.isFinite(Number(written))
  return isExact ? String(Number(written)) : written
}
