import { availableParallelism } from 'node:os'
import { dirname, relative, resolve } from 'node:path'
import { shellQuote } from '../../bash/quote.js'
import { loadPackage } from '../../cue/load.js'
import { cueFilesIn } from '../../cue/packages.js'
import { withTagArguments } from '../../cue/tags.js'
import { messageOf } from '../../diagnostics/diagnostic.js'
import { isFolder } from '../../files/folder.js'
import { suggest } from '../../diagnostics/suggest.js'
import { readRunArguments, splitWords } from '../../machine/docker/run-arguments.js'
import type { PrestepEndpoint } from '../../model/options/options.js'
import { compilePattern } from '../../model/pattern.js'
import { listOf } from '../../model/options/settings.js'
import type { Project } from '../../model/project.js'
import { type GenFlags, MODES } from '../../preguide/flags.js'
import { evaluateValid } from '../../read/script/evaluate.js'
import { PRESTEP_CONFIG_SCHEMA } from '../../read/script/shape/schema.js'
import { readArguments, UsageError } from '../command.js'
import { findProject } from '../config.js'

const text = { type: 'string' } as const
const texts = { type: 'string', multiple: true } as const
const FLAGS = {
  ...{ dir: text, out: text, mode: text, run: text, image: text, pull: text, parallel: text, package: text },
  ...{ config: texts, runargs: texts, t: texts, skipcache: text, debugcache: text, debug: text },
} as const
/** These are given a value, so that one that is turned off can overrule its variable. */
const SWITCHES = ['skipcache', 'debugcache', 'debug']

export async function readGenFlags(args: string[]): Promise<GenFlags> {
  const { values, positionals } = readArguments(inLongForm(args), FLAGS)
  const { env } = process
  const { mode = 'jekyll', run = env.PREGUIDE_RUN, parallel = String(2 * availableParallelism()) } = values
  const {
    image = env.PREGUIDE_IMAGE_OVERRIDE,
    pull = env.PREGUIDE_PULL_IMAGE,
    config = env.PREGUIDE_CONFIG?.split(':').map((path) => path.trim()) ?? [],
  } = values
  if (!MODES.includes(mode as never)) throw new UsageError(`unknown mode "${mode}". ${suggest(mode, MODES)}`)
  if (pull && pull !== 'missing') throw new UsageError(`-pull is "${pull}". The only value is "missing".`)
  if (!/^[1-9]\d*$/.test(parallel)) throw new UsageError('-parallel must be a number above 0.')
  if (values.dir !== undefined && positionals.length) throw new UsageError('give -dir or guide folders, not both.')
  if (values.package !== undefined && !/^[A-Za-z]\w*$/.test(values.package))
    throw new UsageError('-package must be a CUE package name.')
  if (run) asUsage('-run', () => compilePattern(run))
  const missing = [values.dir ?? '.', ...positionals].find((folder) => !isFolder(folder))
  if (missing) throw new UsageError(`${missing} is not a folder.`)

  const runArgs = new Map<string, string[]>()
  for (const entry of values.runargs ?? [])
    asUsage('-runargs', () => {
      const [terminal, rest] = entry.split(/=(.*)/s)
      if (!terminal || rest === undefined) throw new Error("write it as 'term1=-e A=b'.")
      runArgs.set(terminal, [...(runArgs.get(terminal) ?? []), ...splitWords(rest)])
      readRunArguments(runArgs.get(terminal)!, '.')
    })
  const { t: tags = [] } = values

  const base = await findProject()
  const wayToConfig = base.root === process.cwd() ? '' : `${relative(process.cwd(), base.root)}/`
  const project: Project = {
    ...base,
    root: process.cwd(),
    // These three stay relative to the config.
    build: base.build && `cd ${shellQuote(base.root)}\n${base.build}`,
    fixture: listOf(base.fixture).map((path) => resolve(base.root, path)),
    inputs: base.inputs?.map((glob) => glob.replace(/^!?(?![!/])/, (not) => not + wayToConfig)),
    tags: withTagArguments(base.tags ?? {}, tags),
    presteps: { ...base.presteps, ...(await readPrestepConfig(config.filter(Boolean), withTagArguments({}, tags))) },
    docker: {
      image: image || base.docker?.image,
      pull: pull ? 'missing' : base.docker?.pull,
      entrypoint: true,
      runArgs: { ...base.docker?.runArgs, ...Object.fromEntries(runArgs) },
    },
  }
  return {
    project,
    dir: positionals.length ? undefined : resolve(values.dir ?? '.'),
    folders: positionals.map((folder) => resolve(folder)),
    out: values.out ? resolve(values.out) : undefined,
    mode: mode as GenFlags['mode'],
    run,
    skipCache: values.skipcache === undefined ? undefined : values.skipcache === 'true',
    parallel: Number(parallel),
    packageName: values.package,
    terminals: [...runArgs.keys()],
    debug: (values.debug ?? env.PREGUIDE_DEBUG) === 'true',
    debugCache: values.debugcache === 'true',
    progress: env.PREGUIDE_PROGRESS === 'true',
  }
}

/** Go takes a flag with one dash or two, and a switch as `-name=false`. */
function inLongForm(args: readonly string[]): string[] {
  const rest = [...args]
  const long: string[] = []
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === '--') return [...long, word, ...rest]
    const [, name, value] = /^--?(\w+)(?:=(.*))?$/s.exec(word) ?? []
    const isKnown = name !== undefined && Object.hasOwn(FLAGS, name)
    if (isKnown && SWITCHES.includes(name)) long.push(`--${name}=${!/^(false|f|0)$/i.test(value ?? '')}`)
    else if (isKnown && (value !== undefined || rest.length)) long.push(`--${name}=${value ?? rest.shift()}`)
    else long.push(name ? `--${name}` : word)
  }
  return long
}

function asUsage(flag: string, read: () => unknown): void {
  try {
    read()
  } catch (error) {
    throw new UsageError(`bad argument passed to ${flag}: ${messageOf(error)}`)
  }
}

/** Several files are unified, so each may give part of one package's config. */
async function readPrestepConfig(
  paths: readonly string[],
  tags: Project['tags'],
): Promise<Record<string, PrestepEndpoint>> {
  const files = paths.map((path) => resolve(path)).flatMap((path) => (isFolder(path) ? cueFilesIn(path) : path))
  if (!files.length) return {}
  const cue = loadPackage(dirname(files[0]!), files, { tags, alone: true })
  return (await evaluateValid(cue, PRESTEP_CONFIG_SCHEMA)) as Record<string, PrestepEndpoint>
}
