import fs from 'node:fs'
import { join } from 'node:path'
import { isInside, realPath } from '../../../files/folder.js'
import { foldersOnPath } from '../../../files/programs.js'
import type { RunFolder } from '../../host/run-folder.js'
import { SHOWN_HOME } from '../../host/upload.js'
import { MachineError } from '../../machine.js'
import type { Mount } from './mounts.js'
import { showPackages } from './packages.js'
import { knownSockets, survey } from './sockets.js'
import { credentialsIn, showTools } from './tools.js'
import { SandboxView } from './view.js'

export interface Needs {
  readonly projectDir: string
  readonly guideDir: string
  readonly toolFolders: readonly string[]
  readonly bash: string
  readonly network: boolean
}

/** Works out the files of one sandbox. */
export async function planView(needs: Needs, run: RunFolder): Promise<{ view: SandboxView; mounts: Mount[] }> {
  const view = new SandboxView()
  const [project, guide] = [showOwn(view, needs.projectDir), showOwn(view, needs.guideDir)]
  const found = await survey(project)
  if (!isInside(project, guide)) await survey(guide, found)

  // It is the user's PATH that counts. A guide can set its own, and must not choose what it sees.
  const packaged = showTools(view, foldersOnPath(), [process.execPath, needs.bash])
  for (const folder of needs.toolFolders) view.show(folder)
  showPackages(view, [project, guide, ...found.packages.sort(), ...packaged])
  if (needs.network) view.show('/etc/resolv.conf')

  // The project's own files are left as they are, and so are those of a workspace around it.
  const isOwn = (folder: string): boolean => isInside(folder, project) || isInside(project, folder) || folder === guide
  const toolFolders = [...view.exceptions, ...needs.toolFolders.flatMap((folder) => realPath(folder) ?? [])]
  const credentials = toolFolders.filter((folder) => !isOwn(folder)).flatMap(credentialsIn)
  const mask = join(run.folder, 'empty')
  fs.writeFileSync(mask, '')
  const masked = [...credentials, ...found.sockets, ...knownSockets()].filter((file) => !view.hides(file)).sort()
  const mounts: Mount[] = [
    ...view.mounts(),
    ...masked.map((file): Mount => ({ kind: 'read-only', path: file, source: mask })),
    { kind: 'writable', path: SHOWN_HOME, source: run.home },
    { kind: 'writable', path: '/tmp', source: run.temporary },
    { kind: 'writable', path: run.scratch, source: run.scratch },
    { kind: 'memory', path: '/dev/shm' },
  ]
  return { view, mounts }
}

function showOwn(view: SandboxView, folder: string): string {
  const real = view.showProject(folder)
  if (real !== undefined) return real
  throw new MachineError(
    `the sandbox hides home and temporary folders, and cannot show the whole of ${folder}. Move the project into a folder of its own.`,
  )
}
