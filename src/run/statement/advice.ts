import type { Guide } from '../../model/guide.js'
import type { Project } from '../../model/project.js'
import { envOf, readEnv, type Variables } from '../environment.js'
import { containersOf, runArgumentsOf } from '../machines.js'

const PROXY = /^(https?|ftp|all|no)_proxy$/i
const EXCEPTIONS = /^no_proxy$/i
const HAS_PASSWORD = /:[^/]*@/
const NETWORK_ERRORS = [
  /(could ?not|couldn't|unable to|failed to|cannot) (resolve (host|proxy|address)|connect to|establish a new connection)/,
  /temporary failure (in name resolution|resolving)|name or service not known|nodename nor servname|no such host/,
  /network is unreachable|no route to host|connection (timed out|refused|reset)|dial tcp|dns error|fetch failed/,
  /\b(ENOTFOUND|EAI_AGAIN|ETIMEDOUT|ENETUNREACH|EHOSTUNREACH|ECONNREFUSED|ECONNRESET|UnknownHostException)\b/,
]
const NETWORK_ERROR = new RegExp(NETWORK_ERRORS.map(({ source }) => source).join('|'), 'i')
const LOOPBACK = /\blocalhost\b|\b127\.\d+\.\d+\.\d+|::1\b|\.sock\b/

/** Advice for a failure that looks like the network's, when the user has a proxy that the guide does not get. */
export function proxyAdvice(output: string, guide: Guide, project: Project, variables: Variables): string | undefined {
  const errors = output
    .slice(-10_000)
    .split('\n')
    .filter((line) => NETWORK_ERROR.test(line))
  if (!errors.length || errors.some((line) => LOOPBACK.test(line))) return undefined
  const containers = containersOf(guide)
  // No proxy can be reached from there.
  if (guide.settings.sandbox?.network === false && !containers.length) return undefined

  const byArguments = containers.flatMap((terminal) => runArgumentsOf(terminal, project).env)
  const given = { ...envOf(guide), ...variables, ...readEnv(byArguments) }
  const withheld = Object.keys(process.env)
    .filter((name) => PROXY.test(name) && process.env[name] && !Object.hasOwn(given, name))
    .sort()
  if (withheld.every((name) => EXCEPTIONS.test(name))) return undefined
  const list = withheld.map((name) => `'${name}'`).join(', ')
  const advice = `This looks like the network, and the guide does not get your proxy. To pass it on, add env: [${list}] to guides({…}).`
  const hasPassword = withheld.some((name) => HAS_PASSWORD.test(process.env[name]!))
  return hasPassword ? `${advice} Put one that holds a password in secrets instead.` : advice
}
