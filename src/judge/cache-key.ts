import { relative } from 'node:path'
import { digest, VERSION } from '../files/store.js'
import { connect } from '../machine/docker/connection/connect.js'
import type { Guide, Step } from '../model/guide.js'
import { endOfMatch } from '../model/pattern.js'
import type { Project } from '../model/project.js'
import { rulesOf } from '../model/steps.js'
import { envOf, readEnv, type Variables } from '../run/environment.js'
import { blaming, containersOf, imageOf, runArgumentsOf, usesHost } from '../run/machines.js'
import { buildOf } from '../run/preparation/build.js'
import { fixtureOf } from '../run/preparation/fixture.js'
import { digestOfFile, stampsOf } from '../run/preparation/inputs.js'
import type { Presteps } from '../run/presteps/presteps.js'
import type { OwnRule } from '../transcript/rules.js'
import { digestOfMounts } from './mounts.js'

/** Fields that say where a thing is written or how it is shown, and have no bearing on what it does. */
const OF_NO_EFFECT = new Set([
  'at',
  'shownAt',
  'asWritten',
  'renderer',
  'recordsBefore',
  'language',
  'expected',
  'description',
  'comments',
  'images',
])

/** All that a guide does, as text. Two guides of one folder that give the same text can share a run. */
export function behaviourOf(guide: Guide): string {
  const { steps, checks, terminals, delims, networks, env, scenarios, scenario } = guide
  const scenarioEnv = scenarios.find(({ name }) => name === scenario)?.env
  const all = {
    steps: steps.map(hashedStep),
    checks,
    terminals,
    delims,
    networks,
    env: digest(JSON.stringify([env, scenarioEnv ?? []])),
    settings: settingsDigest(guide),
  }
  return JSON.stringify(all, ifOfEffect, 2)
}

/** All that one step does and records, as text. */
export function behaviourOfStep(step: Step): string {
  return JSON.stringify([hashedStep(step), step.kind === 'upload' && step.recordsBefore], ifOfEffect)
}

function hashedStep(step: Step): object {
  if (step.kind !== 'upload') return step
  return { ...step, lines: undefined, source: digest(step.bytes ?? step.source), bytes: step.bytes !== undefined }
}

function ifOfEffect(key: string, value: unknown): unknown {
  return OF_NO_EFFECT.has(key) ? undefined : value
}

/** Everything but its goldens that can change a guide's result, as text. Values that may be secret are hashed. */
export async function cacheInputs(guide: Guide, project: Project, presteps: Presteps): Promise<string> {
  const hashed = (env: Variables): string[] => Object.entries(env).map(([name, value]) => `${name}=${digest(value)}`)
  // This comes first, since a build may make an image, a fixture or an input.
  const built = await buildOf(project)?.result()
  const versions = await presteps.versionsOf(guide)
  const containers = containersOf(guide).map((terminal) =>
    blaming(terminal.at, async () => {
      const runArguments = runArgumentsOf(terminal, project)
      const { id, entryPoint } = await imageOf(await connect(), terminal, project)
      const entered = project.docker?.entrypoint && entryPoint.length ? { entryPoint } : {}
      const mounted = await digestOfMounts(runArguments)
      return { image: id, ...entered, ...runArguments, env: hashed(readEnv(runArguments.env)), mounted }
    }),
  )
  const surroundings = {
    version: VERSION,
    build: usesHost(guide) ? built?.id : undefined,
    containers: await Promise.all(containers),
    env: hashed(envOf(guide)),
    inputs: [...(await inputsOf(guide.inputs, guide.dir)), ...(await inputsOf(guide.settings.inputs, project.root))],
    fixture: await fixtureDigest(guide, project),
    presteps: guide.presteps.map(({ package: name, path, args }, index) => ({
      name,
      path,
      args,
      version: versions[index],
    })),
    serializers: serializersDigest(project),
    sanitisers: sourcesOf(guide.steps, 'sanitisers', project.sanitisers),
    comparators: sourcesOf(guide.steps, 'comparators', project.comparators),
  }
  return `${behaviourOf(guide)}\n${JSON.stringify(surroundings, null, 2)}\n`
}

/** Whether `PREGUIDE_SKIP_CACHE` names a guide. A value that is not a pattern errs on the side of running it. */
export function skipsCache(name: string): boolean {
  const setting = process.env.PREGUIDE_SKIP_CACHE ?? ''
  if (setting === '' || setting === 'false') return false
  try {
    return setting === 'true' || endOfMatch(setting, name) !== undefined
  } catch {
    return true
  }
}

/** There is none for a guide without settings, and no path of this computer in it: `gen` commits a hash of the key. */
function settingsDigest({ settings: all, dir, timeout }: Guide): string | undefined {
  // The tools' caches change nothing but the time.
  const settings = { ...all, caches: undefined }
  const isSet = Object.values(settings).some((value) => (Array.isArray(value) ? value.length : value))
  const fixtures = settings.fixtures.map((folder) => relative(dir, folder))
  return isSet ? digest(JSON.stringify({ ...settings, fixtures, timeout })) : undefined
}

async function fixtureDigest(guide: Guide, project: Project): Promise<string | undefined> {
  if (!guide.settings.fixtures.length) return undefined
  const described: unknown[] = []
  for (const [path, entry] of (await fixtureOf(guide, project)).entries)
    described.push([path, entry.kind === 'file' ? [entry.mode, digestOfFile(entry.source)] : entry])
  return digest(JSON.stringify(described))
}

async function inputsOf(inputs: readonly string[], dir: string): Promise<string[]> {
  return [...(await stampsOf(inputs, dir))].map(([path, stamp]) => `${path} ${stamp.digest}`)
}

function sourcesOf(
  steps: readonly Step[],
  kind: 'sanitisers' | 'comparators',
  own: Readonly<Record<string, OwnRule>> = {},
): string[] {
  const used = new Set(
    steps.flatMap(rulesOf).flatMap((rules) => rules[kind].map((rule) => ('name' in rule ? rule.name : ''))),
  )
  return Object.entries(own).flatMap(([name, source]) => (used.has(name) ? `${name}: ${sourceOf(source)}` : []))
}

function sourceOf(rule: OwnRule): string {
  if (typeof rule === 'function') return rule.toString()
  const { test, serialize, print } = rule as Record<string, unknown>
  return [test, serialize, print].join('\n')
}

/** A package's serializer keeps its options out of sight, so the config that gives them counts too. */
function serializersDigest({ serializers = [], comparators = {}, configFile }: Project): string | undefined {
  if (!serializers.length && Object.values(comparators).every((each) => typeof each === 'function')) return undefined
  return digest(JSON.stringify([serializers.map(sourceOf), configFile && digestOfFile(configFile)]))
}
