// Tools that are installed in a hidden folder, as those of nvm, pyenv, cargo and pipx are.
import fs from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { entriesIn, isFolder, realPath } from '../../../files/folder.js'
import { isExecutable } from '../../../files/programs.js'
import type { SandboxView } from './view.js'

const PROGRAM_FOLDERS = ['bin', 'sbin', 'shims', 'libexec']
/** What programs look for beside their own folder. The rest may be anything, so it stays hidden. */
const BESIDE = ['bin', 'lib', 'lib32', 'lib64', 'libexec', 'include', 'share', 'versions', 'installs', 'plugins']
/** A folder with one of these is one tool and nothing else: Go, a Python environment, conda, Homebrew, a JDK, pyenv, rbenv. */
const INSTALLATIONS = ['pkg/tool', 'pyvenv.cfg', 'conda-meta', 'Cellar', 'lib/modules', 'pyenv.d', 'rbenv.d']
/** Where tools keep tokens, relative to a folder of theirs. */
const CREDENTIALS = [
  ...['credentials', 'credentials.toml', 'credentials.json', 'auth.json', '.git-credentials', '.env'],
  ...['.netrc', '.npmrc', 'etc/npmrc', '.yarnrc.yml', '.pypirc', '.condarc', 'pip.conf'],
]

/** Shows the programs in some folders, and what they need. @returns the programs that belong to npm packages. */
export function showTools(view: SandboxView, folders: readonly string[], programs: readonly string[]): string[] {
  const seen = new Set<string>()
  const inPackages: string[] = []

  function showProgram(path: string): void {
    const real = realPath(path)
    if (real === undefined || isFolder(real)) return
    view.keepLinks(path)
    if (!view.hides(real) || !isExecutable(real)) return
    if (real.includes('/node_modules/')) inPackages.push(real)
    else if (PROGRAM_FOLDERS.includes(basename(dirname(real)))) showFolder(dirname(real))
    else view.show(real)
  }

  function showFolder(path: string): void {
    const folder = path.startsWith('/') ? realPath(path) : undefined
    if (folder === undefined) return
    view.keepLinks(path)
    if (seen.has(folder)) return
    seen.add(folder)
    if (view.show(folder) && PROGRAM_FOLDERS.includes(basename(folder))) showBeside(view, dirname(folder))
    for (const entry of entriesIn(folder))
      if (entry.isSymbolicLink() || (entry.isFile() && view.isTooWide(folder))) showProgram(join(folder, entry.name))
  }

  folders.forEach(showFolder)
  programs.forEach(showProgram)
  return inPackages
}

export function credentialsIn(folder: string): string[] {
  return CREDENTIALS.flatMap((name) => realPath(join(folder, name)) ?? []).filter((path) => !isFolder(path))
}

function showBeside(view: SandboxView, prefix: string): void {
  if (!view.hides(prefix)) return
  if (INSTALLATIONS.some((name) => fs.existsSync(join(prefix, name))) && view.show(prefix)) return
  for (const name of view.isTooWide(prefix) ? ['lib', 'libexec'] : BESIDE) view.show(join(prefix, name))
}
