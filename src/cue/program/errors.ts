import { dirname, isAbsolute, relative, resolve } from 'node:path'
import { describePosition, type Diagnostic, type Position } from '../../diagnostics/diagnostic.js'
import { fieldPathOf, remedyFor } from '../mistakes/explain.js'
import { firstMistake } from '../mistakes/syntax.js'
import type { Outline } from '../outline.js'
import type { SourceFile } from '../source-file.js'
import type { ProgramResult } from './run.js'
import type { ModuleCopy } from './stage.js'

/** One error as `cue` prints it: a message, and below it the places that bear on it. */
interface Entry {
  readonly text: string
  readonly places: Position[]
  /** For a value that fits no alternative, why each was refused. */
  readonly reasons: string[]
}

const PLACE = /^\s+(.+):(\d+):(\d+)$/
const FIELD = /^((?:"(?:[^"\\]|\\.)*"|[^\s:"])+): /
/** The chain of packages that led to an import, which starts with a name that only the copy has. */
const IMPORTERS = /^((\S+: )?import failed: )+/
const FITS_NONE = /\d+ errors? in empty disjunction/

const REMEDIES: [RegExp, string][] = [
  [/cannot find (package|module)/, 'Check the import. If it is of another module, run "cue mod tidy".'],
  [/cannot fetch|cannot do HTTP request/, 'Check the version, the network and CUE_REGISTRY.'],
  [/language version/, 'Check language.version in cue.mod/module.cue against "cue version".'],
  [/@embed|embed files/, 'Name a file in or below the folder of this one, and give its type.'],
  [/required but not present/, 'Give it a value.'],
  [/reference ".*" not found/, 'Declare it or import it, or if it is text, put it in double quotes.'],
  [/cannot call non-function|undefined field/, 'Check the name.'],
  [/imported and not used/, 'Remove the import.'],
  [/^(expected|missing|illegal) /, 'Check the CUE syntax here.'],
]

/** Turns what the program printed into diagnostics at the user's own files. */
export function diagnosticsFrom(
  result: ProgramResult,
  stage: ModuleCopy,
  main: readonly SourceFile[],
  outline: Outline,
): Diagnostic[] {
  const entries = /^(panic|fatal error|runtime): /m.test(result.stderr) ? [] : entriesIn(result, stage)
  if (!entries.length) {
    const detail = result.stderr.split('\n', 10).join('\n').trim() || undefined
    const message = 'the cue program crashed. Simplify the script, or try another version.'
    return [{ code: 'cue', at: outline.start, message, detail }]
  }
  const mistake = firstMistake(main)
  return entries.map(({ text, places, reasons }) => {
    const field = FIELD.exec(text)?.[1]
    const mentions = field ? outline.mentions(fieldPathOf(field)) : []
    const written = mentions.map(({ file, offset }) => file.position(offset))
    const inMain = places.filter(({ file }) => main.some(({ path }) => path === file))
    const atField = inMain.filter((place) => written.some((each) => isSameLine(place, each)))
    const at = atField.at(-1) ?? inMain.at(-1) ?? places.at(-1) ?? written[0] ?? outline.start
    if (mistake && isSameLine(mistake.at, at)) return mistake
    const what = text.replace(FITS_NONE, 'the value fits none of the alternatives that are allowed here')
    const remedy = REMEDIES.find(([pattern]) => pattern.test(text))?.[1] ?? remedyFor(text)
    const others = places.filter((place) => !isSameLine(place, at))
    const seeAlso = new Set(others.map((place) => `See also ${describePosition(place, dirname(at.file))}`))
    return { code: 'cue', at, message: `${what}. ${remedy}`, detail: [...reasons, ...seeAlso].join('\n') || undefined }
  })
}

function entriesIn({ stderr, scratch }: ProgramResult, { folder, origins }: ModuleCopy): Entry[] {
  const entries: Entry[] = []
  for (const line of stderr.split('\n').filter((each) => each.trim())) {
    const last = entries.at(-1)
    const [, file, row, column] = PLACE.exec(line) ?? []
    if (file) {
      const path = relative(scratch, resolve(scratch, folder, file))
      const place = origins.get(path)?.(Number(row), Number(column))
      if (place) last?.places.push(place)
      else if (isAbsolute(file) && path.startsWith('../')) last?.reasons.push(`See also ${line.trim()}`)
      continue
    }
    const text = line.replaceAll(`${scratch}/`, '').replace(IMPORTERS, '').replace(/[:.]$/, '').trim()
    if (last && (/^\s/.test(line) || isReasonFor(last, text))) last.reasons.push(text)
    else entries.push({ text, places: [], reasons: [] })
  }
  return entries
}

function isReasonFor({ text }: Entry, other: string): boolean {
  const field = FIELD.exec(text)?.[1] ?? ''
  return FITS_NONE.test(text) && (!field || other.startsWith(`${field}.`) || other.startsWith(`${field}:`))
}

function isSameLine(a: Position, b: Position): boolean {
  return a.file === b.file && a.line === b.line
}
