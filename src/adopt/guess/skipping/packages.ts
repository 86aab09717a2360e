// The commands that get packages from a registry, and need nothing for it but a network and the setting `installs`.
import { posix } from 'node:path'
import { type Call, operandsOf } from '../../../bash/calls.js'

export interface PackageInstall {
  /** The command up to its verb. */
  readonly sign: string
  /** Whether it goes on to run what it has fetched, as `npx` does. */
  readonly runs: boolean
  /** Whether it names a package. If not, it works on the source in its folder. */
  readonly isByName: boolean
}

const anyOf = (starts: readonly string[]): RegExp => new RegExp(`^(?:${starts.join('|')})(?= |$)`)

const INSTALLS = anyOf([
  '(?:p?npm|yarn(?: global)?|bun|deno) (?:i|ci|install|add|update|upgrade|uninstall)',
  String.raw`(?:pip[\d.x]*|uv pip|uv tool) (?:install|reinstall|uninstall|upgrade|inject|download)`,
  '(?:uv|poetry|pdm|pipenv) (?:install|add|sync|lock|update)',
  'cargo (?:install|uninstall|add|update|fetch)',
  'go (?:install|get|mod tidy|mod download)',
])
const RUNS = anyOf([
  String.raw`(?:p?npx|bunx|uvx)(?= \S)`,
  String.raw`(?:p?npm|yarn|bun) (?:create|dlx|init(?= \S))`,
  'pipx run|uv tool run',
])
const OF_THE_FOLDER = /^[.~/]|\.(?:txt|toml|whl|tgz)$/

/** @param isOwn whether a command is the project's own, or one of its dependencies'. `npx` finds that with no network. */
export function packageInstallOf(call: Call, isOwn: (name: string) => boolean): PackageInstall | undefined {
  const words = [posix.basename(call.program), ...operandsOf(call)]
  const running = RUNS.exec(words.join(' '))
  const start = (running ?? INSTALLS.exec(words.join(' ')))?.[0].split(' ')
  if (!start || call.args.includes('--help')) return undefined
  const named = words.slice(start.length)
  if (words[0] === 'npx' && isOwn(named[0]!.replace(/(?!^)@.*/, ''))) return undefined
  const upToVerb = call.args.slice(0, start.length > 1 ? call.args.indexOf(start.at(-1)!) + 1 : 0)
  return {
    sign: [call.program, ...upToVerb].join(' '),
    runs: running !== null,
    isByName: named.length > 0 && !named.some((word) => OF_THE_FOLDER.test(word)),
  }
}
