import { escapeRegExp } from '../files/text.js'
import type { Guide, Statement } from '../model/guide.js'

export type Variables = Readonly<Record<string, string>>

/** The variables of several presteps as one set, in which the later wins. */
export function merged(sets: readonly Variables[]): Variables {
  return Object.fromEntries(sets.flatMap((variables) => Object.entries(variables)))
}

/** Reads `NAME=value` entries. A bare `NAME` takes its value from this process, and is left out if it has none. */
export function readEnv(entries: readonly string[]): Record<string, string> {
  return Object.fromEntries(
    entries.flatMap((entry) => {
      const [name = '', value = process.env[name]] = entry.split(/=(.*)/s)
      return value === undefined ? [] : [[name, value]]
    }),
  )
}

/** The variables that a guide is given. The innermost setting of a name wins. */
export function envOf({ settings, env, scenarios, scenario }: Guide): Record<string, string> {
  const scenarioEnv = scenarios.find(({ name }) => name === scenario)?.env ?? []
  return readEnv([...settings.secrets, ...settings.env, ...env, ...scenarioEnv])
}

/** Matches `{{.NAME}}`, with the name as its group. */
export function templatePattern([open, close]: Guide['delims']): RegExp {
  return new RegExp(`${escapeRegExp(open)} *\\.([A-Za-z_]\\w*) *${escapeRegExp(close)}`, 'g')
}

/** Puts in the value of each variable. A template with any other name stays: it may be meant for a Go tool. */
export function fillIn(text: string, delims: Guide['delims'], variables: Variables): string {
  if (!text.includes(delims[0])) return text
  return text.replace(templatePattern(delims), (template, name: string) =>
    Object.hasOwn(variables, name) ? variables[name]! : template,
  )
}

/** The statement with the value of each variable in its command and its input. */
export function withValues(statement: Statement, delims: Guide['delims'], variables: Variables): Statement {
  const fill = (text: string): string => fillIn(text, delims, variables)
  const { command, input } = statement
  const typed =
    typeof input === 'string' ? fill(input) : input?.map(({ prompt, send }) => ({ prompt, send: fill(send) }))
  return { ...statement, command: fill(command), input: typed }
}

/** The way back: from each value to its template. Where two variables share a value, the first names it. */
export function templatesFor(variables: Variables, [open, close]: Guide['delims']): Map<string, string> {
  const entries = Object.entries(variables).reverse()
  return new Map(entries.map(([name, value]) => [value.replaceAll('\r\n', '\n'), `${open}.${name}${close}`]))
}
