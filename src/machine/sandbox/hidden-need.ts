// Whether a command failed on a file that the host has and the sandbox hides. A program's words only suggest a path.
// The path is then followed through the sandbox's real files, which Linux shows under /proc.
import fs from 'node:fs'
import { dirname, isAbsolute, join } from 'node:path'
import { attempt } from '../../files/attempt.js'
import { isInside, linkTarget, MOST_LINKS, namesIn, realPath } from '../../files/folder.js'
import { findPrograms, foldersOnPath } from '../../files/programs.js'
import { SHOWN_HOME } from '../host/upload.js'
import { interpreterOf } from './view/heads.js'

export interface Inside {
  /** Bubblewrap's. */
  readonly pid?: number
  /** The `PATH` that the guide starts with. */
  readonly path: string
  /** Hidden paths, by what a program says that needs one and does not name it. */
  readonly withheld: ReadonlyMap<string, string>
}

const NO_FILE =
  /no such file|ENOENT|not found|(cannot|can't|could not) (find|open)|does not exist|not a git repository|(broken|dangling) sym/i
const ONLY_A_WARNING = /^\W*(\S+: )?(warn|note|hint|info|debug)/i
const NO_PROGRAM = /: ([^\s:/]+): (?:command )?not found\s*$|\benv: \W?([^\s:/'’]+)\W?: No such file/
/** The sandbox has its own of these, so the host's are not what a command meant. */
const ITS_OWN = [SHOWN_HOME, '/proc', '/dev']
const MOST_INTERPRETERS = 4

/** @returns what to tell the author, if the sandbox hides what the command needed. */
export function hiddenNeed(output: string, { pid, path, withheld }: Inside): string | undefined {
  const root = rootOf(pid)
  if (!root) return undefined
  const unnamed = [...withheld].flatMap(([symptom, each]) => (output.includes(symptom) ? each : []))
  const lines = output.split('\n').filter((line) => NO_FILE.test(line) && !ONLY_A_WARNING.test(line))
  const folders = shellFolders(root)
  for (const named of [...unnamed, ...lines.reverse().flatMap((line) => programIn(line, path) ?? pathsIn(line))]) {
    // It is not known which terminal has failed, so a relative path must come to the same from each.
    const paths = isAbsolute(named) ? [named] : folders.map((folder) => `${folder}/${named}`)
    const [hidden, ...others] = new Set(paths.map((each) => hiddenBehind(each, root)))
    if (hidden === undefined || others.length) continue
    const way = hidden === named ? '' : `, which ${named} leads to`
    return `The sandbox hides ${hidden}${way}. ${remedyFor(hidden)}`
  }
  return undefined
}

function remedyFor(hidden: string): string {
  if (fs.existsSync(join(hidden, 'HEAD')))
    return 'Git\'s folder is shown only to its own worktree or submodule. Run "git worktree repair" if this one has moved, or turn "sandbox" off.'
  return 'Move it into the project, or if it is a tool, put its own folder on your PATH.'
}

/** If the line is about a command's name: the file that the host would run for it, if any. */
function programIn(line: string, path: string): string[] | undefined {
  const [, ofShell, ofEnv] = NO_PROGRAM.exec(line) ?? []
  const name = ofShell ?? ofEnv
  return name ? findPrograms(name, foldersOnPath(path)).slice(0, 1) : undefined
}

/** Each word with a slash, and whatever quotes or colons set apart. */
function pathsIn(line: string): string[] {
  const quoted = [...line.matchAll(/(?<!\w)['"‘`]([^'"‘’`]+)['"’`]/g)].map(([, text]) => text!)
  const apart = line.split(/: /).slice(1)
  const words = line.match(/[^\s:'"‘’`,()]*\/[^\s:'"‘’`,()]*[^\s:'"‘’`,().]/g) ?? []
  return [...quoted, ...apart.map((text) => text.trim()), ...words].filter(Boolean)
}

/** The host's file that a path leads to, by links and `#!` lines, if the sandbox does not get there. */
function hiddenBehind(path: string, root: string, interpreters = MOST_INTERPRETERS): string | undefined {
  const { reached, rest } = follow(path, root)
  if (rest) return ITS_OWN.some((own) => isInside(own, reached)) ? undefined : hiddenOnHost(reached, rest, root)
  const interpreter = interpreters ? interpreterOf(root + reached) : undefined
  return interpreter && hiddenBehind(interpreter, root, interpreters - 1)
}

function hiddenOnHost(missing: string, rest: readonly string[], root: string): string | undefined {
  const real = realPath([missing, ...rest].join('/'))
  // Where the sandbox has the file itself, it lacks a link on the way.
  return real !== undefined && !follow(real, root).rest ? join(missing, ...rest) : real
}

/** Follows a path inside the sandbox. If it comes to a name that is missing, `rest` has the names after that. */
function follow(path: string, root: string): { reached: string; rest?: string[] } {
  const names = path.split('/')
  let reached = '/'
  let links = 0
  while (names.length) {
    reached = join(reached, names.shift()!)
    if (!attempt(() => fs.lstatSync(root + reached))) return { reached, rest: names }
    const target = linkTarget(root + reached)
    if (target === undefined) continue
    if (++links > MOST_LINKS) return { reached: '/' }
    names.unshift(...target.split('/'))
    reached = isAbsolute(target) ? '/' : dirname(reached)
  }
  return { reached }
}

/** Where the sandbox's files are seen from outside. Bubblewrap's child is its first process. */
function rootOf(pid: number | undefined): string | undefined {
  const child = namesIn('/proc').find((each) => /^\d+$/.test(each) && statusOf(`/proc/${each}`)[1] === String(pid))
  const root = `/proc/${child}/root`
  return child && fs.existsSync(root + SHOWN_HOME) ? root : undefined
}

/** The folder of whatever is in the foreground of each terminal. */
function shellFolders(root: string): string[] {
  const leaders = namesIn(`${root}/proc`).filter(
    (pid) => /^\d+$/.test(pid) && statusOf(`${root}/proc/${pid}`)[5] === pid,
  )
  return leaders.flatMap((pid) => linkTarget(`${root}/proc/${pid}/cwd`) ?? [])
}

/** The fields after a process's name: state, parent, group, session, terminal, and the terminal's foreground group. */
function statusOf(process: string): string[] {
  const text = attempt(() => fs.readFileSync(`${process}/stat`, 'utf8')) ?? ''
  return text.slice(text.lastIndexOf(')') + 2).split(' ')
}
