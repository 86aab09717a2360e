// Tools that are installed in a hidden folder, as those of nvm, pyenv, cargo and pipx are.
import fs from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { attempt } from '../../../files/attempt.js'
import { isFolder, isInside, namesIn, realPath } from '../../../files/folder.js'
import { isExecutable } from '../../../files/programs.js'
import { showEditable } from './editable.js'
import { headOf, interpreterOf } from './heads.js'
import { type Programs, programsAt, programsIn } from './programs.js'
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
const ENVIRONMENTS = ['pyvenv.cfg', 'conda-meta']
/** An environment may have been made in a folder that holds other things, and conda notes tokens in its records. */
const OF_AN_ENVIRONMENT = ['pyvenv.cfg', 'bin', 'lib', 'lib64', 'libexec', 'include', 'share', 'ssl']
const PYTHON = /^(python|pypy)[\d.]*t?$/

/**
 * Shows programs, and what they need. Those on the user's `PATH` are trusted. A path that the project gives, in a link,
 * a `#!` line or a `pyvenv.cfg`, is only a claim: it is shown if it has the shape of a program or an environment.
 */
export class Tools {
  /** The programs that belong to npm packages. */
  readonly inPackages: string[] = []
  private readonly seen = new Set<string>()
  /** Each ends in a slash. */
  private readonly own: readonly string[]

  /** @param own the folders whose files are the project's. */
  constructor(
    private readonly view: SandboxView,
    own: readonly string[],
  ) {
    // A project as wide as /home has the user's own tools in it.
    this.own = own.filter((folder) => !view.isTooWide(folder)).map((folder) => join(folder, '/'))
  }

  showFolder(path: string): void {
    const folder = path.startsWith('/') ? realPath(path) : undefined
    if (folder === undefined) return
    if (!this.isOwn(path) && !this.isOwn(folder)) return this.showTrustedFolder(path)
    if (this.isOwn(folder)) this.view.keepLinks(path)
    for (const name of namesIn(folder)) this.showClaimed(join(path, name))
  }

  showTrustedFolder(path: string): void {
    const { view } = this
    const folder = realPath(path)
    if (folder === undefined) return
    view.keepLinks(path)
    if (!this.isNew('folder', folder)) return
    if (view.show(folder) && PROGRAM_FOLDERS.includes(basename(folder))) showBeside(view, dirname(folder))
    if (basename(folder) === 'bin') this.showPython(dirname(folder), true)
    this.showPrograms(programsIn(folder))
    for (const program of behindTrampolines(folder)) this.showProgram(program)
  }

  showProgram(path: string): void {
    if (this.isNew('path', path)) this.showPrograms(programsAt([path]))
  }

  /** Shows the folder of a version manager. */
  showHome(folder: string): void {
    this.view.show(folder)
    for (const versions of ['versions', 'installs/python'].map((name) => join(folder, name)))
      for (const version of namesIn(versions)) this.showPython(join(versions, version), !this.isOwn(folder))
  }

  showClaimed(path: string): void {
    const real = realPath(path)
    if (real === undefined) return
    if (this.isNew('claim', real)) {
      if (isFolder(real)) this.showClaimedFolder(real)
      else if (isExecutable(real)) this.showClaimedProgram(real)
    }
    if (real !== path && (!this.view.hides(real) || this.seen.has(`environment ${real}`))) this.view.keepLinks(path)
  }

  private showPrograms({ links, interpreters }: Programs): void {
    this.view.keep(links)
    for (const [real, interpreter] of interpreters) {
      if (this.isOwn(real)) this.showClaimed(real)
      else if (this.isNew('program', real)) {
        this.showTrustedProgram(real)
        if (interpreter) this.showProgram(interpreter)
      }
    }
  }

  private showTrustedProgram(real: string): void {
    const folder = dirname(real)
    const isHidden = this.view.hides(real)
    const isOfAnEnvironment = (): boolean => this.isNew('programs', folder) && isEnvironment(dirname(folder))
    if (real.includes('/node_modules/')) {
      if (isHidden) this.inPackages.push(real)
    } else if (PROGRAM_FOLDERS.includes(basename(folder)) && (isHidden || isOfAnEnvironment())) this.showFolder(folder)
    else if (isHidden) this.view.show(real)
  }

  private showClaimedFolder(folder: string): void {
    if (isEnvironment(folder)) return this.showEnvironment(folder)
    // With "detached-environments", pixi links to the folder that holds them.
    if (basename(folder) !== 'envs' || !this.view.hides(folder)) return
    const environments = namesIn(folder).map((name) => join(folder, name))
    for (const environment of environments.filter(isEnvironment)) {
      this.showClaimed(environment)
      this.seen.add(`environment ${folder}`)
    }
  }

  private showClaimedProgram(real: string): void {
    const { view } = this
    const prefix = basename(dirname(real)) === 'bin' ? dirname(dirname(real)) : undefined
    // A script may be anybody's private one, with a token in it.
    const isProgram = (): boolean => PYTHON.test(basename(real)) || headOf(real, 4) === '\x7fELF'
    if (prefix && isEnvironment(prefix)) this.showEnvironment(prefix)
    else if (view.hides(real) && isProgram()) {
      view.show(real)
      // An interpreter has its library under its own name, as in lib/python3.12 and lib/ruby.
      const stem = /^[a-z]{3,}/.exec(basename(real))?.[0]
      if (prefix && stem && namesIn(join(prefix, 'lib')).some((name) => name.startsWith(stem))) this.showParts(prefix)
    }
    const interpreter = view.hides(real) ? undefined : interpreterOf(real)
    if (interpreter) this.showClaimed(interpreter)
  }

  private showEnvironment(prefix: string): void {
    if (this.view.isTooWide(prefix) || !this.isNew('environment', prefix)) return
    this.showParts(prefix)
    this.showPython(prefix, false)
  }

  private showParts(prefix: string): void {
    for (const name of this.view.isTooWide(prefix) ? ['lib'] : OF_AN_ENVIRONMENT) {
      const part = join(prefix, name)
      if (isInside(prefix, realPath(part) ?? '/')) this.view.show(part)
    }
  }

  /** Shows the Python that an environment was made from, and the sources of its editable installs. */
  private showPython(prefix: string, isTrusted: boolean): void {
    if (!this.isNew(`python ${isTrusted}`, prefix)) return
    const home = /^home *= *(\/.*?)\s*$/m.exec(headOf(join(prefix, 'pyvenv.cfg')))?.[1]
    for (const folder of home ? [join(prefix, 'bin'), home] : [])
      for (const name of namesIn(folder).filter((each) => PYTHON.test(each))) this.showClaimed(join(folder, name))
    showEditable(this.view, prefix, isTrusted)
  }

  private isOwn(path: string): boolean {
    const whole = join(path, '/')
    return this.own.some((folder) => whole.startsWith(folder))
  }

  private isNew(role: string, path: string): boolean {
    const key = `${role} ${path}`
    return !this.seen.has(key) && Boolean(this.seen.add(key))
  }
}

function isEnvironment(folder: string): boolean {
  return ENVIRONMENTS.some((name) => fs.existsSync(join(folder, name))) && isFolder(join(folder, 'bin'))
}

/** Each of pixi's global commands is a small program that looks up the real one. */
function behindTrampolines(folder: string): string[] {
  const configs = join(folder, 'trampoline_configuration')
  return namesIn(configs).flatMap((name) => {
    const exe = attempt(() => (JSON.parse(headOf(join(configs, name))) as { exe?: unknown }).exe)
    return typeof exe === 'string' ? exe : []
  })
}

export function credentialsIn(folder: string): string[] {
  return CREDENTIALS.flatMap((name) => realPath(join(folder, name)) ?? []).filter((path) => !isFolder(path))
}

function showBeside(view: SandboxView, prefix: string): void {
  if (!view.hides(prefix)) return
  if (INSTALLATIONS.some((name) => fs.existsSync(join(prefix, name))) && view.show(prefix)) return
  for (const name of view.isTooWide(prefix) ? ['lib', 'libexec'] : BESIDE) view.show(join(prefix, name))
}
