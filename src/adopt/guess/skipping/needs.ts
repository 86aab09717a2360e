// The commands that need what a test of the docs does not have, by their kind.
import { posix } from 'node:path'
import { type Call, operandsOf, type Parsed } from '../../../bash/calls.js'
import { packageInstallOf } from './packages.js'

/** Why a statement is left out. */
export interface Finding {
  readonly reason: string
  /** The text that gives it away, if a pattern can be made of that. */
  readonly sign?: string
  /** Set if it is a command, and would do something if it ran. */
  readonly isNeed?: boolean
}

export interface Knowledge {
  /** Whether a command is the project's own, or one of its dependencies'. */
  readonly isOwn: (name: string) => boolean
  /** Whether it is that, or the one that the docs seem to be about. */
  readonly isSubject: (name: string) => boolean
  /** Whether a word is known to name a program. */
  readonly isFamiliar: (name: string) => boolean
  /** Whether the project has a file of this name, in any folder. */
  readonly hasFile: (name: string) => boolean
  /** Set if a page may have a network in order to install packages. */
  readonly mayInstall?: boolean
}

export const INSTALLS = 'installs something'
export const NEEDS_NETWORK = 'needs a network'
export const BUILDS = "works on the project's source"
const NEEDS_ROOT = 'needs root'
const NEVER_ENDS = 'never ends'

const oneOf = (words: string): RegExp => new RegExp(`^(?:${words.trim().split(/\s+/).join('|')})$`)

export const MANAGER = oneOf(`
  apt apt-get aptitude dnf yum zypper apk brew port snap flatpak choco scoop winget pkg pkgin guix eopkg nix
  npm pnpm yarn bun deno pip[\\d.]* pipx uv poetry pdm pipenv conda mamba micromamba pixi cargo rustup go gem bundle
  composer nvm asdf mise helm dotnet opam cabal stack luarocks make`)
const INSTALLING = oneOf('install binstall reinstall uninstall add upgrade update get tap')
const ALSO_INSTALLING = oneOf(`(?:npm|pnpm|bun):(?:i|ci) uv:sync (?:mise|nvm|asdf):use dnf:copr`)
const INSTALLER = oneOf(`
  pacman yay paru pamac nix-env nix-shell emerge corepack dpkg rpm xbps-install pkg_add cpanm? easy_install
  add-apt-repository apt-key makepkg`)
const BUILD_SCRIPT = /^(?:\.\/(?:configure|autogen\.sh|bootstrap(?:\.sh)?)|autoreconf)$/
const FETCHES = oneOf(
  `git:(?:clone|push|pull|fetch|submodule) (?:npm|pnpm|yarn|bun|cargo|uv):(?:create|dlx|login|publish) nix:run`,
)
const LOCAL = /localhost|127\.0\.0\.1|0\.0\.0\.0|\[::1\]|^file:|^--unix-socket/
const OF_THE_SYSTEM = /^\/(?:usr|etc|opt)\//

const BY_PROGRAM: readonly [reason: string, programs: RegExp][] = [
  [NEEDS_ROOT, oneOf('sudo doas su systemctl')],
  [NEEDS_NETWORK, oneOf('curl wget ssh scp sftp gh aws gcloud az uvx bunx pnpx ping')],
  ['needs a container engine or a cluster', oneOf('docker docker-compose podman kubectl minikube kind')],
  ['needs a person', oneOf('nano vim? nvim emacs code open xdg-open man pbcopy pbpaste xclip')],
  [NEVER_ENDS, oneOf('watch http\\.server')],
]

export function needOf({ calls, writes, isBounded }: Parsed, tools: Knowledge): Finding | undefined {
  const found = calls
    .map((call) => needOfCall(call, tools))
    .find((need) => need && !(isBounded && need.reason === NEVER_ENDS))
  const written = [...writes, ...calls.flatMap(targetOf)].find((path) => OF_THE_SYSTEM.test(path))
  return found ?? (written === undefined ? undefined : { reason: NEEDS_ROOT, sign: written })
}

function targetOf({ program, args }: Call): string[] {
  return /^(?:cp|mv|ln|install|tee|mkdir|chmod|rm)$/.test(program) ? args.slice(-1) : []
}

function needOfCall(call: Call, tools: Knowledge): Finding | undefined {
  const { program, args } = call
  if (args.length <= 2 && /^--(?:help|version)$/.test(args.at(-1) ?? '') && !/^(?:sudo|doas|npx)$/.test(program))
    return undefined
  const name = posix.basename(program)
  const endless = endlessPartOf(call)
  if (endless) return { reason: NEVER_ENDS, sign: endless }
  if (tools.isOwn(name) || (tools.mayInstall && packageInstallOf(call, tools.isOwn))) return undefined
  const [reason] = BY_PROGRAM.find(([, programs]) => programs.test(name)) ?? []
  if (reason)
    return /^(?:curl|wget)$/.test(name) && args.some((arg) => LOCAL.test(arg)) ? undefined : { reason, sign: name }
  const [first = ''] = name === 'git' && /^-[Cc]$/.test(args[0] ?? '') ? args.slice(2) : operandsOf(call)
  if (FETCHES.test(`${name}:${first}`)) return { reason: NEEDS_NETWORK, sign: `${name} ${first}` }
  const fetched = name === 'npx' ? first.replace(/(?!^)@.*/, '') : ''
  if (fetched && !tools.isOwn(fetched))
    return { reason: NEEDS_NETWORK, sign: upTo(call, first).replace(first, fetched) }
  if (BUILD_SCRIPT.test(program)) return { reason: BUILDS, sign: program }
  const installing = tools.isSubject(name) ? undefined : installingPartOf(call, name, tools)
  return installing === undefined ? undefined : { reason: INSTALLS, sign: installing }
}

function installingPartOf(call: Call, name: string, { isSubject }: Knowledge): string | undefined {
  const operands = operandsOf(call)
  if (INSTALLER.test(name)) return name
  if (ALSO_INSTALLING.test(`${name}:${operands[0]}`)) return upTo(call, operands[0]!)
  const verb = operands.slice(0, 2).find((word) => INSTALLING.test(word))
  // `npm run update` and `go run add` name the user's own programs.
  if (MANAGER.test(name)) return verb && !/^(?:run|exec|test|config)$/.test(operands[0]!) ? upTo(call, verb) : undefined
  // Any other manager is known by what it installs, or by doing so for the whole machine.
  if (/^(?:echo|printf|git|grep|man|ls|cat|touch|mkdir)$/.test(name)) return undefined
  const at = operands.slice(0, 2).findIndex((word) => /^(?:install|add|use|get|i)$/.test(word))
  if (at < 0) return undefined
  const isGlobal = call.args.some((arg) => /^(?:-g|--global)$/.test(arg))
  const isOfProject = operands.slice(at + 1).some((word) => isSubject(posix.basename(word).replace(/(?!^)@.*/, '')))
  return isGlobal || isOfProject || operands[0] === 'setup.py' ? upTo(call, operands[at]!) : undefined
}

function endlessPartOf(call: Call): string | undefined {
  const { program, args } = call
  if (/^(?:echo|printf|grep|git|cd|ls|cat|mkdir|touch|rm|man|which)$/.test(program) || args.includes('--help'))
    return undefined
  const text = [program, ...args].join(' ')
  const script = /^(?:(?:npm|pnpm|yarn|bun) (?:run )?(?:dev|start|serve|watch)|tail -[fF])(?= |$)/.exec(text)?.[0]
  const own = args.slice(/^(?:exec|run)$/.test(args[0] ?? '') ? 2 : 0)
  const word = own[0] === 'serve' ? own[0] : args.find((arg) => arg === '--watch')
  return script ?? (word && upTo(call, word))
}

function upTo({ program, args }: Call, word: string): string {
  return [program, ...args.slice(0, args.indexOf(word) + 1)].join(' ')
}
