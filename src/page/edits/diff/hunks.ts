// Reads a diff as pages write them: headers and numbers may be missing, and so may the space before a line of context.
import { indentationOf } from '../code/indentation.js'

export interface Row {
  readonly sign: '+' | '-' | ' '
  /** As the page has it, with a space in place of a sign. How much of its indentation is the file's is not known yet. */
  readonly text: string
  /** Of its line in the block. */
  readonly index: number
}

export interface Hunk {
  readonly rows: readonly Row[]
  /** The index in the file of its first old line, if it has an `@@` line whose counts are true. */
  readonly start?: number
  /** Set if only dots part it from the hunk before. */
  readonly followsDots?: boolean
}

export interface Diff {
  readonly hunks: readonly Hunk[]
  /** What its headers name, with the index of each. */
  readonly files: readonly { readonly name: string; readonly index: number; readonly isDeleted: boolean }[]
  /** Set if the diff says how the file ends. */
  readonly endsInNewline?: boolean
}

/** What only the file can tell about a line of the diff. */
export interface Reading {
  isGap(text: string): boolean
  /** Whether a line that starts with a sign is context all the same, such as an item of a list. */
  isContext(text: string): boolean
}

const HEADER =
  /^(?:diff -|index [\da-f]+\.\.|Index: |={20,}$|(?:new|deleted) file mode |(?:old|new) mode |similarity index |rename (?:from|to) )/
const NUMBERS = /^@@ -(\d+)(?:,(\d+))? \+\d+(?:,(\d+))? @@/
const NO_FILE = '/dev/null'

export function readDiff(block: readonly string[], reading?: Reading): Diff {
  const lines = outdented(block)
  const groups: { rows: Row[]; header?: string; followsDots?: boolean }[] = [{ rows: [] }]
  const files: Diff['files'][number][] = []
  let endsInNewline: boolean | undefined
  let isInHeader = true
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index]!
    const { rows } = groups.at(-1)!
    const hasOldName = line.startsWith('--- ') && lines[index + 1]?.startsWith('+++ ') === true
    const gitName = /^diff --git \S+ (\S+)$/.exec(line)?.[1]
    if (hasOldName || gitName !== undefined || (isInHeader && line.startsWith('+++ '))) {
      const newName = pathIn(gitName ?? lines[hasOldName ? index + 1 : index]!.slice(4))
      const name = newName === NO_FILE ? pathIn(line.slice(4)) : newName
      if (files.at(-1)?.name === name) files.pop()
      files.push({ name, index, isDeleted: newName === NO_FILE })
      if (hasOldName) index++
      groups.push({ rows: [] })
      isInHeader = true
    } else if (isInHeader && (HEADER.test(line) || !line.trim())) continue
    else if (/^@@(?:\s|$)/.test(line)) {
      groups.push({ rows: [], header: line })
      isInHeader = false
    } else if (line.startsWith('\\ No newline')) endsInNewline = rows.at(-1)?.sign === '-'
    else if (!/^[+-]/.test(line) && reading?.isGap(line)) groups.push({ rows: [], followsDots: true })
    else {
      const isSigned = /^[+-]/.test(line) && !reading?.isContext(line)
      rows.push(
        isSigned ? { sign: line[0] as '+' | '-', text: ` ${line.slice(1)}`, index } : { sign: ' ', text: line, index },
      )
      isInHeader = false
    }
  }
  const hunks = groups
    .filter(({ rows }) => rows.some((row) => row.sign !== ' ' || isFilled(row)))
    .map(({ rows, header, followsDots }) => ({ rows, followsDots, start: trueStart(header ?? '', rows) }))
  return { hunks, files, endsInNewline }
}

export function isFilled({ text }: Row): boolean {
  return text.trim() !== ''
}

/** The rows that say what the file has, apart from blank lines. */
export function oldRows({ rows }: Hunk): Row[] {
  return rows.filter((row) => row.sign !== '+' && isFilled(row))
}

export function hasChanges({ rows }: Hunk): boolean {
  return rows.some(({ sign }) => sign !== ' ')
}

/** The hunk that undoes this one. */
export function reversed({ rows, followsDots }: Hunk): Hunk {
  const opposite = { '+': '-', '-': '+', ' ': ' ' } as const
  return { followsDots, rows: rows.map((row) => ({ ...row, sign: opposite[row.sign] })) }
}

/** For a diff that is indented as a whole. */
function outdented(lines: readonly string[]): readonly string[] {
  const filled = lines.filter((line) => line.trim())
  const shared = filled.reduce((least, line) => Math.min(least, indentationOf(line).length), Infinity)
  const hasAddedLine = filled.some((line) => line[shared] === '+')
  return hasAddedLine ? lines.map((line) => line.slice(shared)) : lines
}

function pathIn(header: string): string {
  const path = header.split('\t')[0]!.trim()
  return path.replace(/^"(.*)"$/, '$1').replace(/^[ab]\//, '')
}

function trueStart(header: string, rows: readonly Row[]): number | undefined {
  const [, start, oldCount = '1', newCount = '1'] = NUMBERS.exec(header) ?? []
  const countWithout = (sign: string): number => rows.filter((row) => row.sign !== sign).length
  if (start === undefined || countWithout('+') !== Number(oldCount) || countWithout('-') !== Number(newCount))
    return undefined
  // With no old lines, the number is that of the line before.
  return Number(start) - (oldCount === '0' ? 0 : 1)
}
