import fs from 'node:fs'
import { join } from 'node:path'
import { isFolder, isInside, linkTarget, namesIn, realPath } from '../../../files/folder.js'
import { foldersOnPath } from '../../../files/programs.js'
import { CERTIFICATES } from '../../certificates.js'
import type { RunFolder } from '../../host/run-folder.js'
import { SHOWN_HOME } from '../../host/upload.js'
import { MachineError } from '../../machine.js'
import type { Mount } from './mounts.js'
import { showPackages } from './packages.js'
import { followGitFile, projectAround, showGitFolder } from './repository.js'
import { knownSockets, nothingFound, survey } from './sockets.js'
import { credentialsIn, Tools } from './tools.js'
import { SandboxView } from './view.js'

export interface Needs {
  readonly projectDir: string
  readonly guideDir: string
  readonly toolFolders: readonly string[]
  /** What the option `build` has filled. */
  readonly binDir?: string
  readonly bash: string
  readonly env: Readonly<Record<string, string>>
  readonly network: boolean
  readonly cachesFolder: string
}

/** A link to the run's scratch folder, whose own path is new each time. */
export const STABLE_SCRATCH = '/run/guide'

/** Works out the files of one sandbox. */
export async function planView(needs: Needs, run: RunFolder): Promise<{ view: SandboxView; mounts: Mount[] }> {
  const view = new SandboxView()
  const [project, guide] = [showOwn(view, needs.projectDir), showOwn(view, needs.guideDir)]
  const whole = projectAround(view, project)
  const isHiddenAround = view.hides(whole)
  if (isHiddenAround) showAround(view, whole)
  const found = nothingFound()
  await survey(whole, found)
  if (!isInside(whole, guide)) await survey(guide, found)
  for (const file of found.gitFiles.sort()) followGitFile(view, file)

  // It is the user's PATH that counts. A guide can set its own, and must not choose what it sees.
  const tools = new Tools(view, [whole, guide, needs.projectDir])
  for (const folder of foldersOnPath()) tools.showFolder(folder)
  if (needs.binDir) tools.showTrustedFolder(needs.binDir)
  for (const program of [process.execPath, needs.bash]) tools.showProgram(program)
  for (const folder of needs.toolFolders) tools.showHome(folder)
  const atTop = [project, whole].flatMap((folder) => namesIn(folder).map((name) => join(folder, name)))
  for (const path of [...found.environments, ...found.programs, ...atTop].sort()) tools.showClaimed(path)
  showPackages(view, [project, guide, ...found.packages.sort(), ...tools.inPackages])
  if (needs.network) for (const path of ['/etc/resolv.conf', ...certificatesIn(needs.env)]) view.show(path)
  const caches = realPath(needs.cachesFolder)
  if (caches) view.hide(caches)

  // The project's own files are left as they are, and so are those of a workspace around it.
  const isOwn = (folder: string): boolean => isInside(folder, project) || isInside(project, folder) || folder === guide
  const toolFolders = [...view.exceptions, ...needs.toolFolders.flatMap((folder) => realPath(folder) ?? [])]
  const credentials = toolFolders.filter((folder) => !isOwn(folder)).flatMap(credentialsIn)
  if (isHiddenAround && !needs.toolFolders.includes(whole))
    credentials.push(...credentialsIn(whole).filter((file) => !isInside(project, file)))
  const mask = join(run.folder, 'empty')
  fs.writeFileSync(mask, '')
  const masked = [...credentials, ...found.sockets, ...knownSockets()].filter((file) => !view.hides(file)).sort()
  const mounts: Mount[] = [
    ...view.mounts(),
    ...[...view.replaced].map(([path, text], index): Mount => {
      const source = join(run.folder, `replaced-${index}`)
      fs.writeFileSync(source, text)
      return { kind: 'read-only', path, source }
    }),
    ...masked.map((file): Mount => ({ kind: 'read-only', path: file, source: mask })),
    { kind: 'writable', path: SHOWN_HOME, source: run.home },
    { kind: 'writable', path: '/tmp', source: run.temporary },
    { kind: 'writable', path: run.scratch, source: run.scratch },
    { kind: 'link', path: STABLE_SCRATCH, target: run.scratch },
    { kind: 'memory', path: '/dev/shm' },
  ]
  return { view, mounts }
}

/** What the user's own variables name, where the guide is passed them. A value of the guide's making shows nothing. */
function certificatesIn(env: Needs['env']): string[] {
  return CERTIFICATES.flatMap((name) => (env[name] === process.env[name] && env[name]?.split(':')) || [])
}

function showAround(view: SandboxView, whole: string): void {
  view.show(whole)
  const git = join(whole, '.git')
  if (!isFolder(git) || linkTarget(git) !== undefined) return
  view.hide(git)
  showGitFolder(view, git)
}

function showOwn(view: SandboxView, folder: string): string {
  const real = view.showProject(folder)
  if (real !== undefined) return real
  throw new MachineError(
    `the sandbox hides home and temporary folders, and cannot show the whole of ${folder}. Move the project into a folder of its own.`,
  )
}
