import { fault } from '../diagnostics/diagnostic.js'
import type { Guide } from '../model/guide.js'
import type { Project } from '../model/project.js'
import { originOf } from '../read/config-place.js'

/** A shorter line of a secret, such as the brace that opens some JSON, gives nothing away and is found everywhere. */
const SHORTEST_HIDDEN_LINE = 8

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
export function secretsOf({ settings }: Guide): Map<string, string> {
  const secrets = settings.secrets.toReversed().map((name) => ({
    shown: `$${name}`,
    value: (process.env[name] ?? '').replaceAll('\r\n', '\n').trim(),
  }))
  const parts = secrets.flatMap(({ shown, value }) => partsOf(value).map((part): [string, string] => [part, shown]))
  return new Map([...parts, ...secrets.map(({ shown, value }): [string, string] => [value, shown])])
}

/** What is left of a value that is printed without quotes, or a line at a time. */
function partsOf(value: string): string[] {
  const lines = value.split('\n').map((line) => line.trim())
  return [value.replace(/[ \t\n]+/g, ' '), ...lines.filter((line) => line.length >= SHORTEST_HIDDEN_LINE)]
}
