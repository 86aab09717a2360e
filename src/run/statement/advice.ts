import type { Guide } from '../../model/guide.js'
import type { Project } from '../../model/project.js'
import { isOfNetwork, PORT_IS_TAKEN } from '../../transcript/symptoms.js'
import { envOf, readEnv, type Variables } from '../environment.js'
import { containersOf, runArgumentsOf } from '../machines.js'

const PROXY = /^(https?|ftp|all|no)_proxy$/i
const EXCEPTIONS = /^no_proxy$/i
const HAS_PASSWORD = /:[^/]*@/
const INSTALLS_GLOBALLY = /\b(?:p?npm\b.* (?:-g|--global)\b|pip[\d.x]* (?:-\S+ )*install|(?:uv tool|cargo|go) install)/
const MAY_NOT_WRITE =
  /read-only file ?system|\bE(?:ROFS|ACCES)\b|\bENOENT\b.* mkdir |isn't writable|permission denied|externally.managed|global bin directory/i
const PIP_WANTS_ENVIRONMENT = 'Could not find an activated virtualenv'

/** Advice for a global install that has failed for want of a place. It stands in for the machine's own. */
export function installAdvice(command: string, output: string, { settings }: Guide): string | undefined {
  const end = output.slice(-10_000)
  if (settings.installs && end.includes(PIP_WANTS_ENVIRONMENT))
    return `With "installs", pip may not change a Python of this computer. Call it as "pip" or "python3 -m pip". For an environment that the page makes with conda, add env: ['PIP_REQUIRE_VIRTUALENV=false'].`
  if (settings.installs || !INSTALLS_GLOBALLY.test(command) || !MAY_NOT_WRITE.test(end)) return undefined
  return `To have a global install land in the run's own folders, set "installs: true".`
}

/** Advice for a failure on a port that is taken, when the guide shares this computer's ports with other guides. */
export function portAdvice(output: string, guide: Guide): string | undefined {
  const hasOwnPorts = containersOf(guide).length > 0 || guide.settings.sandbox?.network === false
  if (hasOwnPorts || !PORT_IS_TAKEN.test(output.slice(-10_000))) return undefined
  return 'Its port is taken, and guides run at the same time. If another guide has it, use "--maxWorkers 1", or "sandbox: true", which gives each its own ports.'
}

/** Advice for a failure that looks like the network's, when the user has a proxy that the guide does not get. */
export function proxyAdvice(output: string, guide: Guide, project: Project, variables: Variables): string | undefined {
  if (!isOfNetwork(output.slice(-10_000))) return undefined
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
