import { fault } from '../diagnostics/diagnostic.js'
import { patternOfEscaped } from '../files/escapes.js'
import type { Replacement } from '../files/replace-values.js'
import type { Guide } from '../model/guide.js'
import type { Project } from '../model/project.js'
import { originOf } from '../read/config-place.js'

/** A shorter line of a secret, such as the brace that opens some JSON, gives nothing away and is found everywhere. */
const SHORTEST_HIDDEN_LINE = 8
/** Node refuses a pattern that is too large. A longer secret that is escaped is hidden a piece at a time. */
const LONGEST_PATTERN = 2000

export function checkSecrets(guide: Guide, project: Project): void {
  const name = guide.settings.secrets.find((each) => !process.env[each]?.trim())
  if (name === undefined) return
  const state = process.env[name] === undefined ? 'not set' : 'empty'
  const { at, option } = originOf('secrets', name, project, guide)
  throw fault(
    'missing-secret',
    at,
    `the secret ${name} is ${state}. Export it before the run, or give it to the job in CI, or take it out of ${option}.`,
  )
}

/** From each form in which a secret may be printed, to `$NAME`. Where two share a value, the first names it. */
export function secretsOf({ settings }: Pick<Guide, 'settings'>): Map<string, Replacement> {
  const secrets = settings.secrets.toReversed().map((name) => ({
    shown: `$${name}`,
    value: (process.env[name] ?? '').replaceAll('\r\n', '\n').trim(),
  }))
  const parts = secrets.flatMap(({ shown, value }) => partsOf(value).map((part) => ({ shown, value: part })))
  return new Map([...parts, ...secrets].map(({ shown, value }) => [value, hiddenAs(shown, value)]))
}

/** The name of a secret whose value these bytes hold. A short one is found in any large file, and does not count. */
export function secretIn(content: Buffer, { settings }: Pick<Guide, 'settings'>): string | undefined {
  return settings.secrets.find((name) =>
    partsOf(process.env[name]?.trim() ?? '').some(
      (part) => part.length >= SHORTEST_HIDDEN_LINE && content.includes(part),
    ),
  )
}

function hiddenAs(shown: string, value: string): Replacement {
  return value.length > LONGEST_PATTERN ? shown : { shown, patternOf: patternOfEscaped }
}

/** What is left of a value that is printed without quotes, or a line at a time. */
function partsOf(value: string): string[] {
  const lines = value.split('\n').flatMap((line) => piecesOf(line.trim()))
  return [value.replace(/[ \t\n]+/g, ' '), ...lines.filter((line) => line.length >= SHORTEST_HIDDEN_LINE)]
}

/** The line, or its halves if it is too long for a pattern. */
function piecesOf(line: string): string[] {
  if (line.length <= LONGEST_PATTERN) return [line]
  const characters = [...line]
  const middle = Math.floor(characters.length / 2)
  return [characters.slice(0, middle), characters.slice(middle)].flatMap((half) => piecesOf(half.join('')))
}
