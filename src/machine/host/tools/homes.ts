// Version managers look for what they have installed under HOME, and a guide has a HOME of its own.
// Only what holds no credentials is named here. That rules out CARGO_HOME, ~/.npmrc and the file of `go env -w`.
import fs from 'node:fs'
import { homedir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { attempt } from '../../../files/attempt.js'
import { isFolder, isInside, namesIn } from '../../../files/folder.js'
import { SHOWN_HOME } from '../upload.js'

type Env = Record<string, string>

interface Mirroring {
  /** How deep the links are. Above them, folders are new and small files are copies. */
  readonly depth: number
  /** Names at the top that the tool can do without. */
  readonly omit?: readonly string[]
}

interface Tool {
  /** The variable that says where it lives. */
  readonly variable: string
  /** Where it lives if that is not set, under the home folder. */
  readonly usually?: string
  /** The user's variables that choose a version. */
  readonly choices?: RegExp
  /** Missing where the tool must have the real folder, into which it then also installs. */
  readonly mirroring?: Mirroring
  /** @param spare a path that it may use, which goes with the run. */
  readonly more?: (context: { real: string; spare: string; projectDir: string }) => Env
}

/** nvm is a function, which the user's start-up files define. Bash takes this one from the environment. */
const LAZY_NVM = { 'BASH_FUNC_nvm%%': '() { unset -f nvm; . "$NVM_DIR/nvm.sh" --no-use; nvm "$@"; }' }

const TOOLS: readonly Tool[] = [
  {
    variable: 'RUSTUP_HOME',
    usually: '.rustup',
    choices: /^RUSTUP_TOOLCHAIN$/,
    mirroring: { depth: 2, omit: ['downloads', 'tmp'] },
  },
  {
    variable: 'NVM_DIR',
    usually: '.nvm',
    // It does not take a link for a version.
    mirroring: { depth: 4, omit: ['.cache', '.git', '.github', 'test'] },
    more: ({ real }) => (fs.existsSync(join(real, 'nvm.sh')) ? LAZY_NVM : {}),
  },
  { variable: 'COREPACK_HOME', usually: '.cache/node/corepack', mirroring: { depth: 3 } },
  { variable: 'PNPM_HOME', usually: '.local/share/pnpm', mirroring: { depth: 3, omit: ['global', 'store'] } },
  { variable: 'PYENV_ROOT', usually: '.pyenv', choices: /^PYENV_VERSION$/ },
  { variable: 'ASDF_DIR' },
  {
    variable: 'ASDF_DATA_DIR',
    usually: '.asdf',
    choices: /^ASDF_\w+_VERSION$/,
    more: ({ projectDir }) => asdfVersions([homedir(), projectDir]),
  },
  {
    variable: 'MISE_DATA_DIR',
    usually: '.local/share/mise',
    choices: /^MISE_\w+_VERSION$/,
    more: ({ spare }) => miseTools(miseConfig(), `${spare}.toml`),
  },
  { variable: 'VOLTA_HOME', usually: '.volta' },
  { variable: 'GOROOT' },
]

/** Variables that move a part of the home folder. */
const MOVED = { '.cache/': 'XDG_CACHE_HOME', '.config/': 'XDG_CONFIG_HOME', '.local/share/': 'XDG_DATA_HOME' }

const MOST_COPIED_BYTES = 2 ** 20

export interface ToolHomes {
  readonly env: Env
  readonly shownPaths: [string, string][]
  /** The user's real folders. */
  readonly folders: string[]
}

/** @param scratch a folder that goes with the run. */
export function toolHomes(projectDir: string, scratch: string): ToolHomes {
  const found: ToolHomes = { env: {}, shownPaths: [], folders: [] }
  for (const { variable, usually, choices, mirroring, more } of TOOLS) {
    const given = process.env[variable]
    const real = given ? resolve(given) : usually && inRealHome(usually)
    if (!real || !isFolder(real) || holdsRealHome(real)) continue
    const spare = join(scratch, variable.toLowerCase())
    if (mirroring) {
      mirror(real, spare, mirroring)
      found.shownPaths.push([spare, `${SHOWN_HOME}/${usually}`])
    }
    const chosen = Object.entries(process.env).filter(([name]) => choices?.test(name))
    Object.assign(found.env, more?.({ real, spare, projectDir }), Object.fromEntries(chosen))
    found.env[variable] = mirroring ? spare : real
    found.folders.push(real)
  }
  return found
}

export function inRealHome(path: string): string {
  for (const [part, variable] of Object.entries(MOVED)) {
    const moved = process.env[variable]
    if (moved && path.startsWith(part)) return resolve(moved, path.slice(part.length))
  }
  return join(homedir(), path)
}

/** Such a folder holds the user's credentials too. */
export function holdsRealHome(folder: string): boolean {
  return isInside(folder, homedir())
}

function miseConfig(): string {
  const { MISE_GLOBAL_CONFIG_FILE, MISE_CONFIG_DIR } = process.env
  return MISE_GLOBAL_CONFIG_FILE || join(MISE_CONFIG_DIR || inRealHome('.config/mise'), 'config.toml')
}

/** Makes a folder in which a tool finds all that it has in `real`, and can add to it and choose anew without a trace. */
function mirror(real: string, copy: string, { depth, omit = [] }: Mirroring): void {
  fs.mkdirSync(copy, { recursive: true })
  for (const name of namesIn(real).filter((each) => !omit.includes(each))) {
    const [from, to] = [join(real, name), join(copy, name)]
    if (depth > 1 && isFolder(from)) mirror(from, to, { depth: depth - 1 })
    else if (!copySmallFile(from, to)) fs.symlinkSync(from, to)
  }
}

function copySmallFile(from: string, to: string): boolean {
  try {
    const stats = fs.statSync(from)
    if (!stats.isFile() || stats.size > MOST_COPIED_BYTES) return false
    fs.copyFileSync(from, to)
    return true
  } catch {
    return false
  }
}

// asdf and mise keep the versions that the user chose outside their own folders.

/** The variables that stand for the `.tool-versions` of some folders, of which the later wins. */
function asdfVersions(folders: readonly string[]): Record<string, string> {
  const lines = folders.flatMap((folder) => linesOfFile(join(folder, '.tool-versions')))
  return Object.fromEntries(
    lines.flatMap((line) => {
      const [tool = '', ...versions] = line.replace(/#.*/, '').trim().split(/\s+/)
      return versions.length ? [[`ASDF_${tool.toUpperCase().replaceAll('-', '_')}_VERSION`, versions.join(' ')]] : []
    }),
  )
}

/** Gives mise a copy of its config with the tools alone, since other tables can hold tokens. */
function miseTools(config: string, copy: string): Record<string, string> {
  const kept: string[] = []
  let isInTools = false
  for (const line of linesOfFile(config)) {
    if (/^\s*\[/.test(line)) isInTools = /^\s*\[+\s*tools\s*[.\]]/.test(line)
    if (isInTools) kept.push(line)
  }
  if (!kept.length) return {}
  fs.mkdirSync(dirname(copy), { recursive: true })
  fs.writeFileSync(copy, `${kept.join('\n')}\n`)
  return { MISE_GLOBAL_CONFIG_FILE: copy }
}

function linesOfFile(file: string): string[] {
  return attempt(() => fs.readFileSync(file, 'utf8').split(/\r?\n/)) ?? []
}
