import { fault, type Position } from '../../files/diagnostic.js'
import { closest, suggest } from '../../files/suggest.js'
import { DEFAULT_TIMEOUT, DURATION, milliseconds } from '../../model/duration.js'

/** The words after a fence's language. */
export interface FenceOptions {
  name?: string
  file?: string
  skip?: boolean
  exit?: number
  unordered?: boolean
  compare: string[]
  timeout: number
}

const FORMS: Record<string, [value: RegExp, example: string]> = {
  name: [/./, 'name=build'],
  file: [/[^/]$/, 'file=src/main.go'],
  skip: [/^$/, 'skip'],
  exit: [/^(1?\d?\d|2[0-4]\d|25[0-5])$/, 'exit=2'],
  unordered: [/^$/, 'unordered'],
  compare: [/./, 'compare=durations,uuids'],
  timeout: [new RegExp(DURATION), 'timeout=30s'],
}

/** Words of site generators that lie close to ours. */
const FOREIGN = ['title', 'filename', 'frame', 'line', 'lines', 'text', 'edit', 'time']

/** @param runs whether the fence's language is one that runs. In any other, only `file` and `skip` are ours. */
export function readFenceOptions(
  meta: string,
  runs: boolean,
  comparators: readonly string[],
  at: Position,
): FenceOptions {
  const words = [...meta.matchAll(/([^\s=]+)(?:=(?:"([^"]*)"|'([^']*)'|(\S*)))?/g)]
  const given = new Map(words.map(([, key = '', double, single, bare]) => [key, double ?? single ?? bare ?? '']))
  const ours = runs || given.has('file') ? Object.keys(FORMS) : ['file']
  for (const [key, value] of given) {
    if (ours.includes(key)) {
      if (!FORMS[key]![0].test(value))
        throw fault(at, `cannot read the option ${key}. Write it like this: ${FORMS[key]![1]}`)
      continue
    }
    const likely = FOREIGN.includes(key) || (!runs && !value) ? undefined : closest(key, ours)
    if (likely) throw fault(at, `unknown option "${key}". Did you mean "${likely}"?`)
  }
  const own = (key: string): string | undefined => (ours.includes(key) ? given.get(key) : undefined)
  const compare = own('compare')?.split(',') ?? []
  const unknown = compare.find((name) => !comparators.includes(name))
  if (unknown !== undefined) throw fault(at, `unknown comparator "${unknown}". ${suggest(unknown, comparators)}`)
  return {
    name: own('name'),
    file: own('file'),
    skip: given.has('skip'),
    exit: own('exit') === undefined ? undefined : Number(own('exit')),
    unordered: given.has('unordered'),
    compare,
    timeout: milliseconds(own('timeout') ?? DEFAULT_TIMEOUT),
  }
}
