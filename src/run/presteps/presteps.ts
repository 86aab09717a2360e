import { resolve } from 'node:path'
import { fault, GuideError, messageOf } from '../../diagnostics/diagnostic.js'
import { LIMITS } from '../../files/limits.js'
import { digest } from '../../files/store.js'
import { suggest } from '../../diagnostics/suggest.js'
import { readText } from '../../files/text.js'
import { within } from '../../machine/machine.js'
import type { Guide, Prestep } from '../../model/guide.js'
import type { PrestepEndpoint, PrestepFunction } from '../../model/options/options.js'
import type { Project } from '../../model/project.js'
import { PRESTEP_REPLY_SCHEMA } from '../../read/script/shape/schema.js'
import { violations } from '../../read/script/shape/validate.js'
import { replaceValues } from '../../files/replace-values.js'
import { merged, readEnv, templatesFor, type Variables } from '../environment.js'
import { startRelay } from '../machines.js'
import { buildOf } from '../preparation/build.js'
import { type Reply, requestDirectly, requestFrom } from './request.js'

type Config = PrestepEndpoint | PrestepFunction

/** Runs presteps for one batch of guides. A reply may hold secrets, so no message quotes one. */
export class Presteps {
  private readonly versions = new Map<string, Promise<string>>()

  constructor(private readonly project: Project) {}

  /** The version of each of a guide's presteps. A package is asked once. */
  async versionsOf(guide: Guide): Promise<string[]> {
    const versions: string[] = []
    for (const prestep of guide.presteps) {
      const version = await this.attempt(prestep, new Map(), (config) => {
        if (!this.versions.has(prestep.package)) this.versions.set(prestep.package, this.version(config, guide))
        return this.versions.get(prestep.package)!
      })
      versions.push(version)
    }
    return versions
  }

  /** The variables that each of a guide's presteps gives. */
  async run(guide: Guide): Promise<Variables[]> {
    // They are the first thing that a run does, and may use what is built.
    await buildOf(this.project)?.result()
    const results: Variables[] = []
    for (const prestep of guide.presteps) {
      const secrets = templatesFor(merged(results), guide.delims)
      const run = (config: Config): Promise<unknown> =>
        typeof config === 'function' ? call(config, prestep, guide) : this.post(config, prestep, guide)
      results.push(await this.attempt(prestep, secrets, async (config) => variablesIn(await run(config))))
    }
    return results
  }

  private async attempt<T>(
    prestep: Prestep,
    secrets: Map<string, string>,
    work: (config: Config) => Promise<T>,
  ): Promise<T> {
    const configs = this.project.presteps ?? {}
    const name = prestep.package
    if (!Object.hasOwn(configs, name)) {
      const help = suggest(name, Object.keys(configs), 'None is configured.')
      throw fault(
        'config',
        prestep.at,
        `prestep "${name}" has no config. ${help} Add it to guides({ presteps }), or for gen to -config.`,
      )
    }
    try {
      const config = configs[name]!
      if (typeof config !== 'function' && !config.Endpoint) throw new Error('its Endpoint is not set')
      return await work(config)
    } catch (error) {
      const cause = error instanceof GuideError ? error.diagnostics[0]!.message : messageOf(error)
      throw fault(
        'prestep',
        prestep.at,
        `prestep "${name}" failed: ${replaceValues(cause, secrets).replace(/\.$/, '')}. Check its config and its service.`,
      )
    }
  }

  private async version(config: Config, guide: Guide): Promise<string> {
    if (typeof config === 'function') return `function ${digest(config.toString()).slice(0, 12)}`
    if (config.Endpoint.startsWith('file://')) return 'file'
    const url = urlOf(config)
    url.searchParams.set('get-version', '1')
    return (await this.request(config, guide, url)).trim()
  }

  private async post(config: PrestepEndpoint, { path, args, at }: Prestep, guide: Guide): Promise<unknown> {
    let body: string
    if (config.Endpoint.startsWith('file://')) {
      if (args !== undefined || config.Env?.length || config.Networks?.length)
        throw new Error('a file:// endpoint takes no Args, Env or Networks')
      body = readText(fileOf(config, this.project.root), at, LIMITS.prestepReplyBytes)
    } else {
      const url = urlOf(config)
      if (path !== '/') url.pathname = `${url.pathname.replace(/\/$/, '')}/${path.replace(/^\//, '')}`
      body = await this.request(config, guide, url, JSON.stringify(args ?? null))
    }
    try {
      return JSON.parse(body)
    } catch {
      throw new Error('its reply is not valid JSON')
    }
  }

  private async request(
    { Networks = [], Env = [] }: PrestepEndpoint,
    guide: Guide,
    url: URL,
    json?: string,
  ): Promise<string> {
    const what = `${json ? 'POST' : 'GET'} ${url.origin}${url.pathname}`
    let reply: Reply
    if (!Networks.every(Boolean)) throw new Error('one of its Networks is not set')
    const relay = Networks.length ? await startRelay(guide, this.project, Networks, readEnv(Env)) : undefined
    try {
      reply = await (relay ? requestFrom(relay, url, json) : requestDirectly(url, json))
    } catch (error) {
      throw new Error(`${what}: ${messageOf(error)}`, { cause: error })
    } finally {
      await relay?.stop()
    }
    if (reply.status < 200 || reply.status > 299) throw new Error(`${what} answered with status ${reply.status}`)
    return reply.body
  }
}

export function fileOf({ Endpoint }: PrestepEndpoint, root: string): string {
  return resolve(root, Endpoint.slice('file://'.length).replace(/(%[0-9a-f]{2})+/gi, decodeURIComponent))
}

function urlOf({ Endpoint }: PrestepEndpoint): URL {
  if (/^https?:\/\//.test(Endpoint) && URL.canParse(Endpoint)) return new URL(Endpoint)
  throw new Error('its Endpoint is not an http://, https:// or file:// address')
}

/** Calls a function, and gives its result in the shape of a service's reply. */
async function call(config: PrestepFunction, { path, args }: Prestep, guide: Guide): Promise<unknown> {
  const called = (async () => ({ result: (await config({ guide: guide.name, path, args })) as unknown }))()
  const answer = await within(LIMITS.prestepMilliseconds, called)
  if (!answer) throw new Error(`its function did not return within ${LIMITS.prestepMilliseconds / 1000} s`)
  const { result } = answer
  const entries = result && typeof result === 'object' && !Array.isArray(result) ? Object.entries(result) : undefined
  if (!entries?.every(([name, value]) => typeof value === 'string' && /^[A-Za-z_]\w*$/.test(name)))
    throw new Error('its function must return strings by variable name, as in { TOKEN: "value" }')
  return { Vars: entries.map((entry) => entry.join('=')) }
}

async function variablesIn(reply: unknown): Promise<Variables> {
  const [problem] = await violations(PRESTEP_REPLY_SCHEMA, reply)
  if (problem)
    throw new Error(problem.missing ? `its reply has no ${problem.missing}` : `in its reply, ${problem.message}`)
  return readEnv((reply as { Vars: string[] | null }).Vars ?? [])
}
