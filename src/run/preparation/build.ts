// The option `build`. Whatever needs it asks for it, so nothing is built unless a guide is about to run.
import { spawn } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import fs from 'node:fs'
import { join } from 'node:path'
import { stripVTControlCharacters } from 'node:util'
import { bestBash } from '../../bash/find.js'
import { fault, type GuideError, startOf } from '../../diagnostics/diagnostic.js'
import { replaceValues } from '../../files/replace-values.js'
import { marking } from '../../machine/host/processes.js'
import { endProcesses } from '../../machine/host/removal.js'
import { makeRunFolder, type RunFolder } from '../../machine/host/run-folder.js'
import { settingsOf } from '../../model/options/settings.js'
import type { Project } from '../../model/project.js'
import { placeOfKeys } from '../../read/config-place.js'
import { excerpt } from '../../transcript/excerpt.js'
import { secretsOf } from '../secrets.js'
import { BuildHistory, stampsOfProject } from './inputs.js'

export interface Built {
  /** The folder above it is the build's too, and is kept from one build to the next. */
  readonly binDir: string
  /** No two builds have the same. */
  readonly id: string
}

const QUIET_MILLISECONDS = 3000
/** What Vitest adds to the environment of its own process. A Makefile may well read `MODE` or `TEST`. */
const OF_VITEST = /^(VITEST\w*=|(NODE_ENV=test|MODE=test|TEST=true|BASE_URL=\/|DEV=1|PROD=|SSR=1?)$)/

const builds = new Map<string, Build>()

/** The one build that serves the project in this process, if it has the option. */
export function buildOf(project: Project): Build | undefined {
  if (project.build === undefined) return undefined
  const key = JSON.stringify([project.root, project.build])
  const build = builds.get(key) ?? new Build(project)
  builds.set(key, build)
  // A config that has been loaded anew may have other inputs.
  build.project = project
  return build
}

export class Build {
  hasFailed = false
  private readonly history = new BuildHistory()
  private latest?: Promise<Built>
  private doubt?: 'if inputs have changed' | 'in any case'
  private run?: RunFolder
  private isRunning = false
  private wasStopped = false

  constructor(public project: Project) {}

  /** Builds, unless that is done or under way. A failure is thrown to everybody who asks. */
  result(): Promise<Built> {
    if (!this.latest || this.doubt) this.latest = this.after(this.latest, this.doubt === 'in any case')
    this.doubt = undefined
    return this.latest
  }

  /** Has the next who asks for the result get a new build. */
  renew(when: NonNullable<Build['doubt']>): void {
    this.doubt = this.wasStopped || this.doubt === 'in any case' ? 'in any case' : when
    this.wasStopped = false
  }

  /** Ends a build that is under way. When this process ends, all that is left goes with it. */
  async stop(): Promise<void> {
    if (!this.isRunning) return
    this.wasStopped = true
    await endProcesses({ ...this.run!, kind: 'host' })
  }

  private async after(earlier: Promise<Built> | undefined, isForced: boolean): Promise<Built> {
    await earlier?.catch(() => {})
    const before = await stampsOfProject(this.project)
    if (earlier && !isForced && !this.history.isOutdatedBy(before)) return earlier
    this.run ??= makeRunFolder()
    const binDir = join(this.run.folder, 'build/bin')
    fs.rmSync(binDir, { recursive: true, force: true })
    fs.mkdirSync(binDir, { recursive: true })
    const failure = await this.carryOut(binDir, this.run)
    this.hasFailed = failure !== undefined
    this.history.note(before, await stampsOfProject(this.project), !failure)
    if (failure) throw failure
    return { binDir, id: randomUUID() }
  }

  private async carryOut(binDir: string, { folder, mark }: RunFolder): Promise<GuideError | undefined> {
    // A compiler's daemon would hold a pipe open, so the output goes to a file.
    const log = join(folder, 'output')
    const fd = fs.openSync(log, 'w')
    const bash = bestBash() ?? 'bash'
    const script = `${marking(mark)}; "$0" --norc -e -o pipefail -c "$1" build; exit`
    const child = spawn(bash, ['-c', script, bash, this.project.build!], {
      cwd: this.project.root,
      env: { ...usersEnvironment(), BIN_DIR: binDir },
      stdio: ['ignore', fd, fd],
      detached: true,
    })
    fs.closeSync(fd)
    this.isRunning = true
    const timer = setTimeout(() => console.error('Waiting for the option "build" to finish.'), QUIET_MILLISECONDS)
    const [code] = (await once(child, 'exit').finally(() => {
      clearTimeout(timer)
      this.isRunning = false
    })) as [number | null]
    return code === 0 ? undefined : failureOf(code, fs.readFileSync(log, 'utf8'), binDir, this.project)
  }
}

function usersEnvironment(): NodeJS.ProcessEnv {
  if (!process.env.VITEST) return process.env
  return Object.fromEntries(Object.entries(process.env).filter((entry) => !OF_VITEST.test(entry.join('='))))
}

function failureOf(code: number | null, output: string, binDir: string, project: Project): GuideError {
  const { root, configFile, pages } = project
  const settings = settingsOf(root, project, ...pages.map((page) => page.settings))
  const shown = replaceValues(
    stripVTControlCharacters(output),
    new Map([[binDir, '$BIN_DIR'], ...secretsOf({ settings })]),
  )
  const what = code === null ? 'was stopped' : `failed with exit code ${code}`
  const at = configFile === undefined ? startOf(root) : placeOfKeys(configFile, ['build'])
  return fault(
    'build',
    at,
    `the option "build" ${what}, so no guide has run. Mend the project or this command.`,
    excerpt(shown),
  )
}
