// What `setup` leaves in its shell, as shell text that gives another shell the same. To run `setup` again would not
// do: it may make a folder, start a server, or undo what the steps have done since.
import { shellQuote } from '../../bash/quote.js'
import { MachineError } from '../../machine/machine.js'
import type { Shell } from '../../shell/shell.js'
import type { AnyShell } from '../statement/attempt.js'
import { outputOf, runOwn } from './setup.js'

/** Each part is shell text, as bash prints it. */
export interface Definitions {
  readonly shellOptions: readonly string[]
  readonly setOptions: readonly string[]
  /** The functions, the aliases, the umask and the folder. */
  readonly others: readonly string[]
  readonly variables: ReadonlyMap<string, string>
}

const END = "builtin printf '\\0'"
const PARTS = ['shopt -p', 'set +o', 'declare -f', 'alias -p', 'umask -p', `printf 'builtin cd -- %q' "$PWD"`]
const LIST = [
  ...PARTS.map((part) => `builtin ${part} || builtin :; ${END}`),
  `builtin compgen -v | while IFS= builtin read -r __name; do builtin declare -p "$__name" || builtin :; ${END}; done`,
].join('; ')
const KEPT_BY_BASH =
  /^(_|BASH(?!_ENV$)\w*|S?RANDOM|SECONDS|EPOCH\w+|LINENO|HISTCMD|PIPESTATUS|FUNCNAME|DIRSTACK|PPID|PWD|SHELLOPTS)$/

export async function definitionsIn(shell: AnyShell, signal?: AbortSignal): Promise<Definitions> {
  const parts = (await outputOf(shell, LIST, signal)).split('\0')
  const variables = parts.slice(PARTS.length).flatMap((text): [string, string][] => {
    const name = /^declare -\S+ (\w+)/.exec(text)?.[1]
    return name === undefined || KEPT_BY_BASH.test(name) ? [] : [[name, text]]
  })
  const [shellOptions = '', setOptions = '', ...others] = parts.slice(0, PARTS.length)
  return {
    shellOptions: shellOptions.split('\n'),
    setOptions: setOptions.split('\n'),
    others,
    variables: new Map(variables),
  }
}

/** The shell text that takes a shell from `before` to `after`. */
export function changesBetween(before: Definitions, after: Definitions): string {
  const added = (old: readonly string[], now: readonly string[]): string[] => now.filter((text) => !old.includes(text))
  // A function may need an option in order to be read, and `set -e` must not cut the rest short.
  return [
    ...added(before.shellOptions, after.shellOptions),
    ...added([...after.variables.keys()], [...before.variables.keys()]).map((name) => `builtin unset ${name}`),
    ...added([...before.variables.values()], [...after.variables.values()]),
    ...added(before.others, after.others),
    ...added(before.setOptions, after.setOptions),
    'builtin :',
  ].join('\n')
}

/** Gives a shell the folder, the variables, the functions and the aliases of another. Its options stay its own. */
export async function imitate(model: AnyShell, shell: Shell): Promise<void> {
  const [wanted, own] = await Promise.all([definitionsIn(model), definitionsIn(shell)])
  const { setOptions } = own
  // Only an option that changes how a function is read must come too.
  const shellOptions = wanted.shellOptions.filter((option) => option.endsWith(' extglob'))
  await define(shell, changesBetween(own, { ...wanted, setOptions, shellOptions }))
}

/** For a shell that we cannot send text to unseen. @returns the path of a private file on the machine. */
export async function saveDefinitions(shell: Shell, changes: string): Promise<string> {
  const write = `builtin printf %s ${shellQuote(changes)} >|"$__file"`
  const path = await outputOf(shell, `__file=$(command -p mktemp) && ${write} && builtin printf %s "$__file"`)
  if (path) return path
  throw new MachineError('mktemp failed, so the terminal cannot be given what setup defined. Make /tmp writable.')
}

export async function define(shell: Shell, changes: string): Promise<void> {
  if (changes) await runOwn(shell, `builtin eval ${shellQuote(changes)}`)
}
