// Version managers look for what they have installed under HOME, and a guide has a HOME of its own.
// Only what holds no credentials is named here. That rules out CARGO_HOME, ~/.npmrc and the file of `go env -w`.
import fs from 'node:fs'
import { homedir } from 'node:os'
import { join, resolve } from 'node:path'
import { isFolder, isInside } from '../../../files/folder.js'
import { SHOWN_HOME } from '../upload.js'
import { mirror, type Mirroring } from './mirror.js'
import { asdfVersions, miseTools } from './versions.js'

type Env = Record<string, string>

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
