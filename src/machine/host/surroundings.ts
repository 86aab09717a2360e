// What a guide finds around it when it uses the host's tools, whether on the host itself or in the sandbox.
import { delimiter, dirname, join } from 'node:path'
import { isFolder } from '../../files/folder.js'
import { TERMINAL_ENV } from '../machine.js'
import { type CommandFolders, installCommands, writeScripts } from './own-command/commands.js'
import type { Observation } from './own-command/observation.js'
import { packagesWithBins, workspaceOf } from './own-command/packages.js'
import { holdsRealHome, toolHomes } from './tools/homes.js'
import { plugAndPlay } from './tools/yarn-pnp.js'
import { SHOWN_HOME } from './upload.js'

export interface HostOptions {
  readonly projectDir: string
  readonly guideDir: string
  readonly env: Readonly<Record<string, string>>
  /** What the option `build` has filled. Its programs may need the folder above it. */
  readonly binDir?: string
  /** Follows what the project's own commands load. */
  readonly observation?: Observation
}

/** The folders of one run, as its programs know them. */
export interface RunFolders {
  /** It goes with the run. The guide's programs can write in it, and it has the same path for us as for them. */
  readonly scratch: string
  readonly home: string
  readonly temporary: string
}

export interface Surroundings {
  readonly env: Record<string, string>
  /** Real paths, and what output shows in their place. */
  readonly shownPaths: ReadonlyMap<string, string>
  /** Folders of the host, apart from the project and those on `PATH`, that the tools must be able to read. */
  readonly toolFolders: readonly string[]
}

/** Whether these appear depends on the day and the network, so they would spoil a transcript. */
const NO_NOTICES = {
  npm_config_update_notifier: 'false',
  YARN_ENABLE_TELEMETRY: 'false',
}

const SHOWN_BIN = '$PROJECT_DIR/node_modules/.bin'

export function prepareSurroundings(options: HostOptions, folders: RunFolders): Surroundings {
  const { projectDir, guideDir, env, binDir } = options
  const { scratch, home, temporary } = folders
  const commandFolders = { bin: join(scratch, 'bin'), links: join(scratch, 'links') }
  const neededByCommands = prepareCommands(options, folders, commandFolders)
  const wrappers = isFolder(commandFolders.bin) ? [commandFolders.bin] : []
  const tools = toolHomes(projectDir, join(scratch, 'tools'))
  const paths: [string, string][] = [
    [guideDir, '$GUIDE_DIR'],
    [projectDir, '$PROJECT_DIR'],
    [home, SHOWN_HOME],
    [temporary, '/tmp'],
    [scratch, '/tmp/vitest-guides'],
    [commandFolders.bin, SHOWN_BIN],
    [commandFolders.links, SHOWN_BIN],
    ...tools.shownPaths,
  ]
  if (binDir) paths.push([binDir, '$BIN_DIR'], [dirname(binDir), '$BIN_DIR/..'])
  const built = binDir ? [binDir] : []
  return {
    env: {
      PATH: [...built, ...wrappers, join(projectDir, 'node_modules/.bin'), process.env.PATH ?? '/usr/bin:/bin'].join(
        delimiter,
      ),
      HOME: home,
      TMPDIR: temporary,
      ...locale(),
      TZ: 'UTC',
      GUIDE_DIR: guideDir,
      PROJECT_DIR: projectDir,
      ...(binDir && { BIN_DIR: binDir }),
      ...TERMINAL_ENV,
      ...NO_NOTICES,
      ...tools.env,
      ...env,
    },
    // A path as short as /app would be found in output that has nothing to do with it.
    shownPaths: new Map(paths.filter(([path]) => path.lastIndexOf('/') > 0)),
    toolFolders: [...new Set([...tools.folders, ...neededByCommands, ...built.map(dirname)])].filter(
      (folder) => isFolder(folder) && folder !== projectDir && !holdsRealHome(folder),
    ),
  }
}

/** Not every macOS has C.UTF-8. All have this near match. */
function locale(): Record<string, string> {
  const isMissing = process.platform === 'darwin' && !isFolder('/usr/share/locale/C.UTF-8')
  return isMissing ? { LANG: 'en_US.UTF-8', LC_COLLATE: 'C' } : { LANG: 'C.UTF-8' }
}

/**
 * Writes a script for each command that `node_modules/.bin` does not have.
 * @returns the folders that those commands may read.
 */
function prepareCommands(
  { projectDir, observation }: HostOptions,
  { scratch, home, temporary }: RunFolders,
  commandFolders: CommandFolders,
): string[] {
  const workspace = workspaceOf(projectDir)
  const packages = packagesWithBins(projectDir)
  const yarn = plugAndPlay(workspace)
  if (yarn) writeScripts(commandFolders.bin, yarn.scripts)
  if (packages.length) {
    const observing = observation?.begin(join(scratch, 'observation'), workspace, [scratch, home, temporary])
    installCommands(packages, commandFolders, [...(yarn?.nodeFlags ?? []), ...(observing ?? [])], observation)
  }
  return yarn || packages.length ? [workspace, ...(yarn?.caches ?? [])] : []
}
