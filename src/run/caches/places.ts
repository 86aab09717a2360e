// Asks a machine about the places where tools usually have their caches.
import type { Machine } from '../../machine/machine.js'
import { outputOf } from '../preparation/setup.js'
import type { AnyShell } from '../statement/attempt.js'
import type { ToolCache } from './tools.js'

export interface Placed {
  readonly tool: ToolCache
  /** Where its cache is without us. */
  readonly usualPlace: string
}

/** Go's empty folders alone take half of this. */
const LEAST_KIBIBYTES = 2048

/** Leaves out each tool that has been given a cache: by a variable, the image, the fixture or a named folder. */
export function vacantAmong(tools: readonly ToolCache[], shell: AnyShell): Promise<Placed[]> {
  const isVacant = ({ variables }: ToolCache): string =>
    `[[ ! ${variables.map((name) => `\${${name}+set}`).join('')} && ! -e $place && -w \${TMPDIR:-/tmp} ]]`
  return among(tools, isVacant, (script) => outputOf(shell, script))
}

/** The tools that have put something of note into their usual cache. One that is older than its container is the image's. */
export function filledAmong(tools: readonly ToolCache[], machine: Machine): Promise<Placed[]> {
  const isFilled = `[[ -d $place && $place -nt /.dockerenv ]] && size=$(du -sk -- "$place") && ((\${size%%[!0-9]*} >= ${LEAST_KIBIBYTES}))`
  const ask = async (script: string): Promise<string> => (await machine.exec(script, [])).stdout.toString()
  return among(tools, () => isFilled, ask)
}

/** @param testOf gives a condition on `$place`. */
async function among(
  tools: readonly ToolCache[],
  testOf: (tool: ToolCache) => string,
  ask: (script: string) => Promise<string>,
): Promise<Placed[]> {
  if (!tools.length) return []
  const questions = tools.map((tool) => `place="${tool.usually}"; ${testOf(tool)} || place=; echo "$place"`)
  const places = (await ask(questions.join('; '))).split('\n')
  return tools.flatMap((tool, index) => (places[index] ? [{ tool, usualPlace: places[index] }] : []))
}
