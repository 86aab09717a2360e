// An editable install leaves a Python package where it is written, and puts only its path into the environment.
import fs from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { entriesIn, linkTarget, namesIn, realPath, upwardsFrom } from '../../../files/folder.js'
import { headOf } from './heads.js'
import type { SandboxView } from './view.js'

const MANIFESTS = ['pyproject.toml', 'setup.py', 'setup.cfg']
const MODULE = /^\w+(\.py|\.[\w.-]*so)$/
/** Some installers write a module that knows the path of each package. */
const FINDER = /editable.*\.py$/
const QUOTED_PATH = /(?<=['"])\/[^'"\n]+(?=['"])/g

/**
 * Shows the modules that an installation of Python imports from elsewhere, and nothing beside them.
 * @param isTrusted whether the installation is the user's choice, and not the project's.
 */
export function showEditable(view: SandboxView, prefix: string, isTrusted: boolean): void {
  const lib = join(prefix, 'lib')
  const pythons = namesIn(lib).filter((name) => /^(python|pypy)\d/.test(name))
  const sites = pythons.flatMap((name) => [join(lib, name, 'site-packages'), join(lib, name, 'dist-packages')])

  function showModule(path: string): void {
    const real = realPath(path)
    if (real === undefined || !view.hides(real) || basename(real).startsWith('.')) return
    const name = basename(real)
    const isPackage = name.endsWith('.egg-info') || (fs.existsSync(join(real, '__init__.py')) && !isPythonProject(real))
    if (!isPackage && !MODULE.test(name) && !isNamespace(real)) return
    // Loose Python files may be anybody's private scripts, unless they are a project's.
    if (isPackage || (isTrusted && !linkTarget(path)) || isInPythonProject(view, real)) view.show(path)
    else view.withhold(real, `No module named '${name.replace(/\..*/, '')}'`)
  }

  for (const site of sites)
    for (const name of namesIn(site)) {
      if (name.endsWith('.pth'))
        for (const folder of foldersIn(join(site, name)).filter((each) => !view.isTooWide(realPath(each) ?? '/')))
          for (const module of namesIn(folder)) showModule(join(folder, module))
      if (FINDER.test(name))
        for (const path of headOf(join(site, name)).match(QUOTED_PATH) ?? [])
          for (const module of [path.replace(/\/__init__\.py$/, ''), `${path}.py`]) showModule(module)
    }
}

function foldersIn(pathFile: string): string[] {
  const lines = headOf(pathFile).split(/\s*\n/)
  return lines.filter((line) => line && !/^(#|import\s)/.test(line)).map((line) => resolve(pathFile, '..', line))
}

/** A package that has no `__init__.py`. */
function isNamespace(folder: string): boolean {
  return /^\w+$/.test(basename(folder)) && !isPythonProject(folder) && holdsModules(folder, 3)
}

function isPythonProject(folder: string): boolean {
  return MANIFESTS.some((name) => fs.existsSync(join(folder, name)))
}

function holdsModules(folder: string, depth: number): boolean {
  return entriesIn(folder).some((entry) =>
    entry.isDirectory() ? depth > 1 && holdsModules(join(folder, entry.name), depth - 1) : MODULE.test(entry.name),
  )
}

function isInPythonProject(view: SandboxView, module: string): boolean {
  return upwardsFrom(module)
    .slice(1, 4)
    .some((folder) => !view.isTooWide(folder) && isPythonProject(folder))
}
