// What a guide finds around it when it uses the host's tools, whether on the host itself or in the sandbox.
import { delimiter, join } from 'node:path'
import { TERMINAL_ENV } from '../machine.js'
import { SHOWN_HOME } from './upload.js'

export interface HostOptions {
  readonly projectDir: string
  readonly guideDir: string
  readonly env: Readonly<Record<string, string>>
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

export function prepareSurroundings({ projectDir, guideDir, env }: HostOptions, { home }: RunFolders): Surroundings {
  const paths: [string, string][] = [
    [guideDir, '$GUIDE_DIR'],
    [projectDir, '$PROJECT_DIR'],
    [home, SHOWN_HOME],
  ]
  return {
    env: {
      PATH: [join(projectDir, 'node_modules/.bin'), process.env.PATH ?? '/usr/bin:/bin'].join(delimiter),
      HOME: home,
      LANG: 'C.UTF-8',
      TZ: 'UTC',
      GUIDE_DIR: guideDir,
      PROJECT_DIR: projectDir,
      ...TERMINAL_ENV,
      ...env,
    },
    // A path as short as /app would be found in output that has nothing to do with it.
    shownPaths: new Map(paths.filter(([path]) => path.lastIndexOf('/') > 0)),
    toolFolders: [],
  }
}
