// How the runner gets the project's packages and this one, and the command that then runs the guides.
import fs from 'node:fs'
import { join, relative, resolve } from 'node:path'
import { VERSION } from '../../files/store.js'
import { manifestIn, membersOf, workspaceOf } from '../../machine/host/own-command/packages.js'
import { ACTIONS, isIgnored, isTracked, pathInWorkflow, type Step, upToTop } from './steps.js'

export interface Installation {
  readonly steps: readonly Step[]
  /** Runs the guides once. Vitest's flags may follow it. */
  readonly command: string
  /** Why the runner may not get this package, and what to do. */
  readonly warning?: string
}

type Manager = 'bun' | 'pnpm' | 'yarn' | 'npm'

/** A folder in which a package manager installs. */
interface Site {
  readonly folder: string
  readonly manager: Manager
  readonly lock?: string
  /** The version that the field `packageManager` names. */
  readonly pinned?: string
}

interface Manifest {
  readonly packageManager?: string
  readonly dependencies?: Readonly<Record<string, unknown>>
  readonly devDependencies?: Readonly<Record<string, unknown>>
  readonly optionalDependencies?: Readonly<Record<string, unknown>>
}

const US = 'vitest-guides'

/** bun comes first, since it can write a yarn.lock beside its own. */
const LOCKS: readonly [file: string, manager: Manager][] = [
  ['bun.lock', 'bun'],
  ['bun.lockb', 'bun'],
  ['pnpm-lock.yaml', 'pnpm'],
  ['yarn.lock', 'yarn'],
  ['package-lock.json', 'npm'],
  ['npm-shrinkwrap.json', 'npm'],
]

/** The author's own Node, but none older than Vitest 5 needs. */
const NODE = Math.max(22, parseInt(process.versions.node))
const FIRST_NODE_WITHOUT_COREPACK = 25

const LOCAL_PATH = /^(?:(?:git\+)?file:|link:|portal:|(?=[./]|~\/)|(?=[^:]*\.(?:tgz|tar\.gz|tar)$))(.*)/s
const PACK = `Run "npm pack" in a clone of ${US}, commit the tarball to this repository`

/** @param hasGuidesConfig whether the options are in guides.config.mjs, which Vitest's own command does not read. */
export function installationFor(root: string, top: string, hasGuidesConfig: boolean): Installation {
  const folders = upToTop(root, top)
  const holder = folderThatListsUs(root, top)
  const nearest = holder ?? folders.find((folder) => fs.existsSync(join(folder, 'package.json')))
  const first = folders.map((folder) => siteIn(folder, top)).find(({ lock }) => lock)
  const unlocked = nearest && (folders.find((folder) => folder === workspaceOf(nearest)) ?? nearest)
  const sites = first ? [first] : unlocked ? [siteIn(unlocked, top)] : []
  // The nearest lock file may be that of a package which does not bring us, and is in no workspace that does.
  if (holder && ![sites[0]!.folder, ...membersOf(sites[0]!.folder)].includes(holder)) sites.push(siteIn(holder, top))

  const steps: Step[] = [
    { uses: ACTIONS.node, with: { 'node-version': NODE, 'package-manager-cache': false } },
    ...sites.flatMap((site) => stepsFor(site, root, top)),
  ]
  if (!holder && hasGuidesConfig) {
    const install = `npm install --global ${US}@${VERSION}`
    const warning =
      `the workflow runs "${install}". If your copy came from a clone or a tarball, the registry may not have it, ` +
      `or may have another's package by that name. ${PACK}, and put its path, such as ./${US}-${VERSION}.tgz, in that step.`
    return { steps: [...steps, { run: install }], command: `${US} run`, warning }
  }
  const program = hasGuidesConfig ? US : 'vitest'
  return {
    steps,
    command: `${launcherOf(sites.at(-1), program, root, top)} ${program} run`,
    warning: warningOf(holder, top),
  }
}

/** The nearest folder whose package.json has this package as a dependency. */
export function folderThatListsUs(root: string, top: string): string | undefined {
  return upToTop(root, top).find((folder) => sourceOf(US, folder) !== undefined)
}

function siteIn(folder: string, top: string): Site {
  const { packageManager } = manifestIn<Manifest>(folder)
  const [, named, pinned] = /^(bun|pnpm|yarn|npm)@(\d[\w.-]*)/.exec(String(packageManager)) ?? []
  const locks = LOCKS.filter(([file, manager]) => manager === (named ?? manager) && fs.existsSync(join(folder, file)))
  const kept = locks.find(([file]) => !isIgnored(join(folder, file), top))
  const manager = (named as Manager | undefined) ?? (kept ?? locks[0])?.[1] ?? 'npm'
  return { folder, manager, pinned, lock: kept && join(folder, kept[0]) }
}

function stepsFor(site: Site, root: string, top: string): Step[] {
  const { folder, manager, lock } = site
  const frozen = isNewYarn(site) ? '--immutable' : '--frozen-lockfile'
  // Yarn 2 and later refuse to make a lock file in CI, unless told to.
  const free = isNewYarn(site) ? ' --no-immutable' : ''
  const locked = manager === 'npm' ? 'npm ci' : `${manager} install ${frozen}`
  const place = folder !== root && { 'working-directory': pathInWorkflow(folder, top) }
  return [...managerSteps(site), { run: lock ? locked : `${manager} install${free}`, ...place }]
}

function managerSteps(site: Site): Step[] {
  const { manager, pinned, lock } = site
  const globally = (name: string): Step => ({ run: `npm install --global ${name}` })
  if (manager === 'npm') return pinned ? [globally(`npm@${pinned}`)] : []
  if (manager === 'bun') return [{ uses: ACTIONS.bun, ...(pinned && { with: { 'bun-version': pinned } }) }]
  if (pinned) return [...(NODE < FIRST_NODE_WITHOUT_COREPACK ? [] : [globally('corepack')]), { run: 'corepack enable' }]
  // A frozen install takes only the lock file's own format, so that decides the version.
  const format = lock ? formatOf(lock) : undefined
  if (manager === 'pnpm') return [globally(`pnpm@${{ 5: 7, 6: 8 }[format ?? 9] ?? 10}`)]
  return [globally(format ? `@yarnpkg/cli-dist@${{ 4: 2, 5: 3, 6: 3 }[format] ?? 4}` : 'yarn@1')]
}

/** The number by which a lock file of pnpm, or of Yarn 2 or later, names its format. */
function formatOf(lock: string): number | undefined {
  const digits = /^(?:lockfileVersion: ['"]?|__metadata:\s+version: )(\d+)/m.exec(fs.readFileSync(lock, 'utf8'))?.[1]
  return digits === undefined ? undefined : Number(digits)
}

function isNewYarn({ manager, pinned, lock }: Site): boolean {
  return manager === 'yarn' && (pinned ? parseInt(pinned) > 1 : Boolean(lock && formatOf(lock)))
}

/** Each of these runs the program on Node and in the working folder, as `bun` and Yarn 1 would not always. */
function launcherOf(site: Site | undefined, program: string, root: string, top: string): string {
  if (site?.manager === 'pnpm') return 'pnpm exec'
  if (!site || !isNewYarn(site)) return 'npx'
  const nearest = upToTop(root, top).find((folder) => fs.existsSync(join(folder, 'package.json'))) ?? site.folder
  return nearest === site.folder || sourceOf(program, nearest) ? 'yarn' : 'yarn run --top-level'
}

function warningOf(holder: string | undefined, top: string): string | undefined {
  const remedy = `${PACK}, and install it from there. A git URL that the runner can reach will do too.`
  if (!holder) return `no package.json of this project lists ${US}, so the workflow does not install it. ${remedy}`
  const source = sourceOf(US, holder)!
  const path = LOCAL_PATH.exec(source)?.[1]
  if (path === undefined || (!/^(git\+|\w+:[/~]|[/~])/.test(source) && isTracked(resolve(holder, path), top)))
    return undefined
  const manifest = relative(process.cwd(), join(holder, 'package.json'))
  return `${manifest} takes ${US} from ${source}, which GitHub's runner does not have. ${remedy}`
}

/** What the package.json in the folder gives as the version or the place of a dependency. */
function sourceOf(name: string, folder: string): string | undefined {
  const { dependencies, devDependencies, optionalDependencies } = manifestIn<Manifest>(folder)
  const sources = [devDependencies, dependencies, optionalDependencies].map((each) => each?.[name])
  return sources.find((source) => typeof source === 'string')
}
