import { resolve } from 'node:path'
import type { MountSettings, MountType } from 'dockerode'
import { MachineError } from '../machine.js'

/** The `docker run` flags that are understood, read into the engine's terms. */
export interface RunArguments {
  env: string[]
  binds: string[]
  volumes: string[]
  mounts: MountSettings[]
  networks: string[]
  extraHosts: string[]
  capabilities: string[]
  privileged: boolean
  user?: string
  workingDir?: string
  platform?: string
}

type Reader = (into: RunArguments, value: string, root: string) => unknown

const FLAGS: [names: string[], read: Reader][] = [
  [['-e', '--env'], ({ env }, value) => env.push(value)],
  [
    ['-v', '--volume'],
    ({ binds, volumes }, value, root) =>
      value.includes(':')
        ? binds.push(value.replace(/^\.[^:]*/, (source) => resolve(root, source)))
        : volumes.push(value),
  ],
  [['--mount'], ({ mounts }, value, root) => mounts.push(readMount(value, root))],
  [['-u', '--user'], (into, value) => (into.user = value)],
  [['-w', '--workdir'], (into, value) => (into.workingDir = value)],
  [['--network', '--net'], ({ networks }, value) => networks.push(value)],
  [['--add-host'], ({ extraHosts }, value) => extraHosts.push(value.replace('=', ':'))],
  [['--privileged'], (into, value) => (into.privileged = value !== 'false')],
  [['--cap-add'], ({ capabilities }, value) => capabilities.push(value)],
  [['--platform'], (into, value) => (into.platform = value)],
]

/** @param root the folder against which a relative mount is resolved. */
export function readRunArguments(given: string | readonly string[], root: string): RunArguments {
  const words = typeof given === 'string' ? splitWords(given) : [...given]
  const result: RunArguments = {
    env: [],
    binds: [],
    volumes: [],
    mounts: [],
    networks: [],
    extraHosts: [],
    capabilities: [],
    privileged: false,
  }
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const [, flag = word, attached] = /^(--[^=]+|-\w)(?:=?(.+))?$/s.exec(word) ?? []
    const read = FLAGS.find(([names]) => names.includes(flag))?.[1]
    if (!read) {
      const supported = FLAGS.map(([names]) => names[0]).join(', ')
      throw new MachineError(`the run argument "${flag}" is not supported. These are: ${supported}.`)
    }
    const value = attached ?? (flag === '--privileged' ? 'true' : words.shift())
    if (value === undefined) throw new MachineError(`the run argument "${flag}" has no value. Add one.`)
    read(result, value, root)
  }
  return result
}

/** What a container is given that outlives it: a file or folder by its absolute path, or a volume by its name. */
export function mountedBy({ binds, mounts }: RunArguments): string[] {
  const sources = [...binds.map((bind) => bind.split(':')[0]!), ...mounts.map(({ Source }) => Source)]
  return sources.filter(Boolean)
}

/** Splits at spaces, as a shell does, but expands nothing. */
export function splitWords(text: string): string[] {
  const piece = /'([^']*)'|"((?:\\.|[^"\\])*)"|\\(.)/gs
  if (/['"]/.test(text.replace(piece, '')))
    throw new MachineError('a quote in the run arguments is not closed. Close it.')
  return (text.match(new RegExp(`(?:${piece.source}|\\S)+`, 'gs')) ?? []).map((word) =>
    word.replace(
      piece,
      (_, single?: string, double?: string, escaped?: string) =>
        single ?? escaped ?? double!.replace(/\\(["\\])/g, '$1'),
    ),
  )
}

function readMount(value: string, root: string): MountSettings {
  const mount: MountSettings = { Type: 'volume', Source: '', Target: '' }
  for (const [key = '', setting = 'true'] of value.split(',').map((field) => field.split(/=(.*)/s))) {
    if (key === 'type') mount.Type = setting as MountType
    else if (key === 'source' || key === 'src')
      mount.Source = setting.startsWith('.') ? resolve(root, setting) : setting
    else if (['target', 'destination', 'dst'].includes(key)) mount.Target = setting
    else if (key === 'readonly' || key === 'ro') mount.ReadOnly = !['false', '0'].includes(setting)
    else throw new MachineError(`"${key}" in --mount is not supported. These are: type, source, target, readonly.`)
  }
  return mount
}
