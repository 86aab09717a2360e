// Merges a block of JSON into a file. Only the values that change are written, so the file's comments and layout stay.
import { indentationOf, stepOf } from './code/indentation.js'
import { EditFailure, excerpt } from './failure.js'
import { type EditedFile, lineEndOf } from './file.js'
import { JsonMistake, type Member, parseJson, type Value } from './json.js'

type JsonObject = Extract<Value, { kind: 'object' }>
type JsonArray = Extract<Value, { kind: 'array' }>

interface Splice {
  readonly from: number
  readonly to: number
  readonly text: string
}

interface Merging {
  readonly file: EditedFile
  readonly block: string
  readonly step: string
  readonly lineEnd: string
}

/** Gives the text of a member or an item, for a line with that indentation. With none, it is to fit on one line. */
type Entry = (indentation: string | undefined) => string

export function merge(lines: readonly string[], file: EditedFile): string {
  const block = lines.join('\n')
  const fresh = readObject(block, 'block', (problem, line) => {
    return new EditFailure(`the block cannot be merged into ${file.name}: ${problem}. Mend its JSON.`, { line })
  })
  const old = readObject(file.text, 'file', (problem, line) => {
    const message = `${file.name} is no JSON object to merge into: ${problem} at line ${line + 1}. Mend the step that wrote it, or use another edit.`
    return new EditFailure(message, { detail: excerpt(file, [line]) })
  })
  if (!membersOf(fresh).length)
    throw new EditFailure(`the block has no key to merge into ${file.name}. Show one, or skip it.`)
  const merging = { file, block, step: stepOf(file.lines), lineEnd: lineEndOf(file.text) }
  let [text, at] = ['', 0]
  for (const splice of mergeObject(merging, old, fresh).sort((a, b) => a.from - b.from)) {
    text += file.text.slice(at, splice.from) + splice.text
    at = splice.to
  }
  return text + file.text.slice(at)
}

function readObject(
  text: string,
  source: 'file' | 'block',
  fail: (problem: string, line: number) => Error,
): JsonObject {
  try {
    const value = parseJson(text, source)
    if (value.kind !== 'object') throw new JsonMistake('an object', value.from)
    return value
  } catch (error) {
    throw error instanceof JsonMistake ? fail(error.message, lineAt(text, error.offset)) : error
  }
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length - 1
}

/** Of two with the same key, the later counts. `"...": "..."` is one more way to write dots. */
function membersOf({ members }: JsonObject): Member[] {
  return [...new Map(members.map((member) => [member.key, member])).values()].filter(({ key }) => key !== '...')
}

function mergeObject(merging: Merging, old: JsonObject, fresh: JsonObject): Splice[] {
  const known = new Map(old.members.map(({ key, value }) => [key, value]))
  const members = membersOf(fresh)
  const changes = members.flatMap(({ key, value }) =>
    known.has(key) ? mergeValue(merging, known.get(key)!, value) : [],
  )
  const added = members.filter(({ key }) => !known.has(key)).map((member) => memberEntry(merging, member))
  const last = old.members.at(-1)
  return [...changes, ...addAtEnd(merging, old, last && { from: last.keySpan.from, to: last.value.to }, added)]
}

function mergeValue(merging: Merging, old: Value, fresh: Value): Splice[] {
  if (fresh.kind === 'dots') return []
  if (old.kind === 'object' && fresh.kind === 'object') return mergeObject(merging, old, fresh)
  if (old.kind === 'array' && fresh.kind === 'array' && fresh.items.some(({ kind }) => kind === 'dots'))
    return extendArray(merging, old, fresh)
  const text = print(merging, fresh, indentationAt(merging.file.text, old.from))
  return [{ from: old.from, to: old.to, text }]
}

/** Dots in an array stand for the items that it has. Those shown before the dots go first, and the others last. */
function extendArray(merging: Merging, old: JsonArray, fresh: JsonArray): Splice[] {
  const { file, lineEnd } = merging
  const held = new Set(old.items.map((item) => print({ ...merging, block: file.text }, item, undefined)))
  const entries = (items: readonly Value[]): Entry[] =>
    items
      .filter((item) => item.kind !== 'dots' && !held.has(print(merging, item, undefined)))
      .map((item) => (indentation) => print(merging, item, indentation))
  const first = old.items[0]
  if (!first) return addAtEnd(merging, old, undefined, entries(fresh.items))
  const dots = fresh.items.findIndex(({ kind }) => kind === 'dots')
  const indentation = file.text.slice(old.from, first.from).includes('\n')
    ? indentationAt(file.text, first.from)
    : undefined
  const gap = indentation === undefined ? ' ' : lineEnd + indentation
  const text = entries(fresh.items.slice(0, dots))
    .map((entry) => `${entry(indentation)},${gap}`)
    .join('')
  return [
    { from: first.from, to: first.from, text },
    ...addAtEnd(merging, old, old.items.at(-1), entries(fresh.items.slice(dots))),
  ]
}

function addAtEnd(merging: Merging, list: Value, last: Omit<Splice, 'text'> | undefined, entries: Entry[]): Splice[] {
  if (!entries.length) return []
  const { file, step, lineEnd } = merging
  const insert = (at: number, text: string): Splice => ({ from: at, to: at, text })
  if (last && !file.text.slice(list.from, last.from).includes('\n'))
    return [insert(last.to, entries.map((entry) => `, ${entry(undefined)}`).join(''))]
  const outer = indentationAt(file.text, list.from)
  const inner = last ? indentationAt(file.text, last.from) : outer + step
  const text = entries.map((entry) => lineEnd + inner + entry(inner)).join(',')
  // What lies between the last entry and the closing bracket is comments, and perhaps a comma.
  const from = last?.to ?? list.from + 1
  const tail = file.text.slice(from, list.to - 1)
  const end = from + tail.trimEnd().length
  const isOnOwnLine = tail.slice(end - from).includes('\n')
  const closing = isOnOwnLine ? file.text.slice(end, list.to - 1) : lineEnd + outer
  const hasComma = tail.replace(/\/\/.*|\/\*[^]*?\*\//g, '').includes(',')
  const added = { from: end, to: list.to - 1, text: text + (hasComma ? ',' : '') + closing }
  return last && !hasComma ? [insert(from, ','), added] : [added]
}

function memberEntry(merging: Merging, { keySpan, value }: Member): Entry {
  return (indentation) => `${merging.block.slice(keySpan.from, keySpan.to)}: ${print(merging, value, indentation)}`
}

/** What the block has on one line stays on one line. */
function print(merging: Merging, value: Value, indentation: string | undefined): string {
  const { block, file, step, lineEnd } = merging
  const source = block.slice(value.from, value.to)
  if (value.kind === 'dots')
    throw new EditFailure(`these dots stand for a value that ${file.name} does not have. Show the value.`, {
      line: lineAt(block, value.from),
    })
  if (value.kind !== 'object' && value.kind !== 'array') return source
  const [open, close] = value.kind === 'object' ? '{}' : '[]'
  const entries: Entry[] =
    value.kind === 'object'
      ? membersOf(value).map((member) => memberEntry(merging, member))
      : value.items.filter(({ kind }) => kind !== 'dots').map((item) => (inner) => print(merging, item, inner))
  if (!entries.length) return `${open}${close}`
  if (indentation === undefined || !source.includes('\n')) {
    const space = value.kind === 'object' ? ' ' : ''
    return `${open}${space}${entries.map((entry) => entry(undefined)).join(', ')}${space}${close}`
  }
  const inner = indentation + step
  return `${open}${entries.map((entry) => lineEnd + inner + entry(inner)).join(',')}${lineEnd}${indentation}${close}`
}

function indentationAt(text: string, offset: number): string {
  return indentationOf(text.slice(text.lastIndexOf('\n', offset) + 1, offset + 1)).replace('\ufeff', '')
}
