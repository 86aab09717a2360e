// What git ignores. The .gitignore files are read here, since there may be no repository or no git, and since watch
// mode asks about files that have only just come. Git adds what it alone knows: tracked files, and the user's patterns.
import { execFileSync } from 'node:child_process'
import { dirname, join, relative, resolve } from 'node:path'
import { attempt } from '../../files/attempt.js'
import { isRepository, repositoryOf, upwardsFrom } from '../../files/folder.js'
import { findPrograms } from '../../files/programs.js'
import { escapeRegExp, plainTextOf } from '../../files/text.js'

interface Pattern {
  /** The folder of its .gitignore. */
  readonly base: string
  readonly regExp: RegExp
  readonly keeps: boolean
  readonly foldersOnly: boolean
}

/** What holds for the content of one folder. */
interface Rules {
  readonly patterns: readonly Pattern[]
  /** Git's own word on whether a path is ignored. */
  readonly verdicts: ReadonlyMap<string, boolean>
  readonly isAllIgnored: boolean
}

const NO_RULES: Rules = { patterns: [], verdicts: new Map(), isAllIgnored: false }
const GIT_MILLISECONDS = 30_000
const TOKEN = /(?<=^|\/)\*\*(?:\/|$)|\*+|\[[!^]?\]?(?:\[:\w+:\]|\\.|[^\]])*\]|\\?./gsu
const CLASSES: Readonly<Record<string, string>> = {
  alnum: 'A-Za-z0-9',
  alpha: 'A-Za-z',
  digit: '0-9',
  lower: 'a-z',
  space: '\\s',
  upper: 'A-Z',
  xdigit: '0-9A-Fa-f',
}

export class IgnoredFiles {
  private readonly rules = new Map<string, Rules>()

  constructor(private readonly project: string) {
    const top = repositoryOf(project)
    const above = upwardsFrom(project).slice(1, upwardsFrom(project).indexOf(top) + 1)
    let outer = NO_RULES
    for (const folder of above.reverse()) outer = { ...outer, patterns: [...outer.patterns, ...patternsIn(folder)] }
    // A repository that ignores the whole project, as one of dotfiles does, is not the project's.
    const isApart = [project, ...above].some((folder) => folder !== top && matches(outer.patterns, folder, true))
    const verdicts = isApart ? NO_RULES.verdicts : askGit(project)
    const patterns = [...(isApart ? [] : outer.patterns), ...patternsIn(project)]
    this.rules.set(project, { patterns, verdicts, isAllIgnored: false })
  }

  /** @param path lies inside the project. */
  has(path: string, isFolder: boolean): boolean {
    if (path === this.project) return false
    const { patterns, verdicts, isAllIgnored } = this.rulesIn(dirname(path))
    return verdicts.get(path) ?? (isAllIgnored || matches(patterns, path, isFolder))
  }

  private rulesIn(folder: string): Rules {
    const known = this.rules.get(folder)
    if (known) return known
    const outer = this.rulesIn(dirname(folder))
    // A folder that is kept only for a tracked file in it is still ignored for the rest.
    const isAllIgnored =
      outer.verdicts.get(folder) === true || outer.isAllIgnored || matches(outer.patterns, folder, true)
    const rules =
      !this.has(folder, true) && isRepository(folder)
        ? { patterns: patternsIn(folder), verdicts: askGit(folder), isAllIgnored: false }
        : { patterns: [...outer.patterns, ...patternsIn(folder)], verdicts: outer.verdicts, isAllIgnored }
    this.rules.set(folder, rules)
    return rules
  }
}

function matches(patterns: readonly Pattern[], path: string, isFolder: boolean): boolean {
  const last = patterns.findLast(
    ({ base, regExp, foldersOnly }) =>
      (isFolder || !foldersOnly) && path.startsWith(`${base}/`) && regExp.test(path.slice(base.length + 1)),
  )
  return last !== undefined && !last.keeps
}

function patternsIn(base: string): Pattern[] {
  const text = plainTextOf(join(base, '.gitignore'))
  return text.split(/^\uFEFF|\r?\n/).flatMap((written) => {
    const line = written.replace(/(?<!\\) +$/, '')
    const glob = line.replace(/^!|\/$/g, '')
    if (!glob || line.startsWith('#')) return []
    const source = glob.replace(/^\//, '').replace(TOKEN, sourceOf)
    const regExp = attempt(() => new RegExp(`${glob.includes('/') ? '^' : '(?:^|/)'}${source}$`, 's'))
    return regExp ? [{ base, regExp, keeps: line.startsWith('!'), foldersOnly: line.endsWith('/') }] : []
  })
}

function sourceOf(token: string, index: number, glob: string): string {
  if (token === '**/') return '(?:.*/)?'
  if (token === '**' && glob[index - 1] === '/' && index + 2 === glob.length) return '.+'
  if (token.startsWith('*')) return '[^/]*'
  if (token === '?') return '[^/]'
  if (!/^\[.+\]$/s.test(token)) return escapeRegExp(token.replace(/^\\/, ''))
  const members = token.replace(/^\[!/, '[^').replace(/(?<=^\[\^?)\]/, '\\]')
  return `(?!/)${members.replace(/\[:(\w+):\]/g, (_, name: string) => CLASSES[name] ?? '')}`
}

function askGit(folder: string): Map<string, boolean> {
  const [git] = findPrograms('git')
  // A hook's variables would name another repository, and a repository's monitor is a program of its choice.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^GIT_(?!CONFIG)/.test(name)))
  const command = '-c core.fsmonitor= ls-files -z -t --ignored --cached --others --exclude-standard --directory'
  const options = { cwd: folder, env, timeout: GIT_MILLISECONDS, maxBuffer: Infinity, stdio: 'pipe' } as const
  const listed = (git && attempt(() => execFileSync(git, command.split(' '), options).toString())) ?? ''
  const verdicts = new Map<string, boolean>()
  for (const line of listed.split('\0').filter(Boolean)) {
    const path = resolve(folder, line.slice(2))
    // Git also names a folder that has only ignored files so far, and then names those too.
    if (line.startsWith('?')) verdicts.set(path, true).delete(dirname(path))
    else
      for (const each of upwardsFrom(path).slice(0, relative(folder, path).split('/').length)) verdicts.set(each, false)
  }
  return verdicts
}
