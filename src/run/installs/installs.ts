// The setting `installs`: what a package manager installs globally goes with the run, and is on PATH.
import { posix } from 'node:path'
import { shellQuote } from '../../bash/quote.js'
import { HostMachine } from '../../machine/host/host.js'
import { type Machine, MachineError } from '../../machine/machine.js'
import type { Guide } from '../../model/guide.js'
import { outputOf } from '../preparation/setup.js'
import type { AnyShell } from '../statement/attempt.js'
import { ENVIRONMENT, STAND_INS, writingStandIns } from './python.js'

const PNPM_HOME = '.local/share/pnpm'

/** Where the tools but npm install, under the home folder. A new reader has them there too. */
const PLACES = {
  PNPM_HOME,
  PIPX_HOME: '.local/share/pipx',
  PIPX_BIN_DIR: '.local/bin',
  UV_TOOL_DIR: '.local/share/uv/tools',
  UV_TOOL_BIN_DIR: '.local/bin',
  CARGO_INSTALL_ROOT: '.cargo',
  GOPATH: 'go',
}
/** pnpm has its commands in the one folder or the other, by its version. */
const COMMAND_FOLDERS = ['.local/bin', PNPM_HOME, `${PNPM_HOME}/bin`, '.cargo/bin', 'go/bin']
/** An image or a config may have these, and each would send an install elsewhere. */
const MISLEADING = [
  'NPM_CONFIG_PREFIX',
  'PIP_PREFIX',
  'PIP_ROOT',
  'PIP_TARGET',
  'PIP_USER',
  'PYTHONUSERBASE',
  'VIRTUAL_ENV',
  'CONDA_PREFIX',
  'PIPX_MAN_DIR',
  'GOBIN',
]

/**
 * Makes the folders on a machine.
 * @param shell one of that machine, in which no setup has run.
 * @returns the line that each of its shells must run.
 */
export async function prepareInstalls(guide: Guide, machine: Machine, shell: AnyShell): Promise<string> {
  const expectsUv = /--system(?![\w-])|UV_SYSTEM_PYTHON/.test(JSON.stringify([guide.steps, guide.settings, guide.env]))
  const [home, root, nvm] = (await outputOf(shell, makingFolders(expectsUv))).split('\0')
  if (!home || !root || !nvm)
    throw new MachineError(
      `"installs" needs a home folder and a temporary folder that the machine's user can write. Name such folders in env, as in ['HOME=/tmp'].`,
    )
  return `${settingVariables(home, nvm, machine instanceof HostMachine)}; ${settingPath(home, root)}`
}

/** Shell text that prints the home folder, the run's folder for Python and nvm's folder, if all goes well. */
function makingFolders(expectsUv: boolean): string {
  return `root=\${TMPDIR:-/tmp}/.python
# Without these, npm cannot even list what it has.
command -p mkdir -p ~/.local/bin ~/.local/lib && [[ -w ~/.local/bin ]] || exit
# The versions of itself that pnpm has fetched need not be fetched again.
if [[ -d \${PNPM_HOME-}/.tools && -w $PNPM_HOME/.tools && ! -e ~/${PNPM_HOME}/.tools ]]; then
  command -p mkdir -p ~/${PNPM_HOME} && command -p ln -s "$PNPM_HOME/.tools" ~/${PNPM_HOME}/
fi
${writingStandIns(expectsUv)}
printf '%s\\0' ~ "$root" "\${NVM_DIR:-$HOME/.nvm}"`
}

/** A bash that the guide starts runs this too, and must keep what the guide has set since. */
function settingVariables(home: string, nvm: string, isHost: boolean): string {
  // nvm stops working unless the prefix starts with its own folder. npm takes the dots out before it uses or shows it.
  const prefix = `${nvm}/${posix.relative(nvm, `${home}/.local`)}`
  const variables = [
    'GUIDE_INSTALLS=true',
    `npm_config_prefix=${shellQuote(prefix)}`,
    ...Object.entries(PLACES).map(([name, folder]) => `${name}=${shellQuote(`${home}/${folder}`)}`),
    // Whether pip tells of a new version of itself depends on the day.
    'PIP_DISABLE_PIP_VERSION_CHECK=true',
    // Or else uv would warn wherever its cache is on another file system, as in the sandbox.
    'UV_LINK_MODE=copy',
    // A Python that is named by its path has no stand-in, and on the host its pip could change the user's packages.
    ...(isHost ? ['PIP_REQUIRE_VIRTUALENV=${PIP_REQUIRE_VIRTUALENV-true}'] : []),
  ]
  return `if [[ ! \${GUIDE_INSTALLS-} ]]; then unset ${MISLEADING.join(' ')}; export ${variables.join(' ')}; fi`
}

/**
 * What is installed comes after the project's own commands, of which `node_modules/.bin` is the last, and before the
 * machine's. The stand-ins come first of all, since `$BIN_DIR` may have a Python, which all guides share.
 */
function settingPath(home: string, root: string): string {
  const asPath = (folders: readonly string[]): string => shellQuote(`${folders.join(':')}:`)
  const standIns = asPath(STAND_INS.map((folder) => `${root}/${folder}`))
  const installed = asPath([`${root}/${ENVIRONMENT}/bin`, ...COMMAND_FOLDERS.map((folder) => `${home}/${folder}`)])
  const rest = '${PATH#*"${PROJECT_DIR-:}/node_modules/.bin:"}'
  return `[[ $PATH == *${standIns}* ]] || PATH=${standIns}\${PATH%"${rest}"}${installed}${rest}`
}
