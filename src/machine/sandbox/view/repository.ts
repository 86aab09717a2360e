// The repository around a project, and git's own folder where that lies outside, as for a worktree or a submodule.
import fs from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { entriesIn, isFolder, isRepository, realPath, upwardsFrom } from '../../../files/folder.js'
import { headOf } from './heads.js'
import type { SandboxView } from './view.js'

const DOCS = /^(docs?|documentation|guides?|manual|book|(web)?site|www)$/i
const SIGNS_OF_A_PROJECT = ['package.json', 'pyproject.toml', 'setup.py', 'go.mod', 'Cargo.toml', 'pixi.toml', '.venv']
/** The history and the index. Hooks, logs and the like can hold tokens. */
const GIT_DATA = /^(HEAD|objects|refs|packed-refs|reftable|shallow|info|index|sharedindex\.\w+|commondir|gitdir)$/
const GIT_CONFIG = /^config(\.worktree)?$/
/** The settings that say how to read a repository, by section. */
const HARMLESS: Readonly<Record<string, RegExp>> = {
  core: /^(repositoryformatversion|bare|worktree|filemode|symlinks|ignorecase|autocrlf|eol|abbrev|sparsecheckout\w*)$/i,
  extensions: /^/,
  remote: /^(url|fetch|promisor)$/i,
  branch: /^(remote|merge)$/i,
  submodule: /^(url|active)$/i,
}

/** The whole of which the Vitest root is a part, or else the root itself. */
export function projectAround(view: SandboxView, root: string): string {
  const repository = upwardsFrom(root).find(isRepository)
  if (repository && !view.isTooWide(repository)) return repository
  const parent = dirname(root)
  const isPart = DOCS.test(basename(root)) && SIGNS_OF_A_PROJECT.some((name) => fs.existsSync(join(parent, name)))
  return isPart && !view.isTooWide(parent) ? parent : root
}

/** Follows a `.git` file. Anybody can write one, so it counts only if the folder that it names points back at it. */
export function followGitFile(view: SandboxView, file: string): void {
  const written = /^gitdir: (.+)/.exec(headOf(file))?.[1]
  const named = written && resolve(dirname(file), written)
  const folder = named && realPath(named)
  if (!folder) return
  const leadsTo = (path = ''): string | undefined => realPath(resolve(folder, path.trim()))
  const common = dirname(dirname(folder))
  const isWorktree = basename(dirname(folder)) === 'worktrees' && leadsTo(headOf(join(folder, 'gitdir'))) === file
  const worktree = ['config', 'config.worktree'].map((name) => headOf(join(folder, name))).join('\n')
  const isSubmodule = leadsTo(/^\s*worktree *= *"?([^"\n]+)/m.exec(worktree)?.[1]) === dirname(file)
  if (!isWorktree && !isSubmodule) return view.withhold(folder, 'not a git repository: (null)')
  view.keepLinks(named)
  showGitFolder(view, folder)
  if (isWorktree && isFolder(join(common, 'objects'))) showGitFolder(view, common)
}

/** Shows what git needs to read a hidden repository, with a config that has no credentials. */
export function showGitFolder(view: SandboxView, folder: string): void {
  if (!view.hides(folder) || view.isTooWide(folder) || !fs.existsSync(join(folder, 'HEAD'))) return
  for (const entry of entriesIn(folder).filter((each) => each.isFile() || each.isDirectory())) {
    const path = join(folder, entry.name)
    if (GIT_DATA.test(entry.name)) view.show(path)
    else if (GIT_CONFIG.test(entry.name)) view.replace(path, withoutCredentials(headOf(path)))
  }
}

function withoutCredentials(config: string): string {
  const kept: string[] = []
  let keys: RegExp | undefined
  for (const line of config.split('\n')) {
    const [header, section = ''] = /^\s*\[(\w*)(?: "(?:[^"\\]|\\.)*"|[^\]]*)\]/.exec(line) ?? []
    if (header) keys = Object.hasOwn(HARMLESS, section.toLowerCase()) ? HARMLESS[section.toLowerCase()] : undefined
    const key = /^\s*(\w+) *=.*(?<!\\)$/.exec(line)?.[1]
    if (keys && (header || (key && keys.test(key)))) kept.push(header ?? line.replace(/\s[#;].*/, ''))
  }
  return `${kept.join('\n').replace(/(?<=:\/\/)(?!git@)[^/\n]*@|\?[^"\n]*/g, '')}\n`
}
