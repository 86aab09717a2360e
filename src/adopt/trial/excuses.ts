// Why a failure may not be the page's fault. Each excuse needs evidence: with none, the page is out of date.
import type { Cause, Code } from '../../diagnostics/codes.js'
import { COMMON_PROGRAMS } from '../../page/meaning/programs.js'
import type { Pair } from '../../page/pairs.js'
import { visibleLines } from '../../page/session/lines.js'
import { countLacks, NETWORK_ERROR, PORT_IS_TAKEN } from '../../transcript/symptoms.js'
import { packageInstallOf } from '../guess/skipping/packages.js'
import { IN_ANY_PROJECT, type ProjectFiles } from './examples.js'
import type { History } from './history.js'
import { shareOfShown } from './runs.js'
import { complainsOf, hasWord, looksLikeAFile, runs, type Uses } from './uses.js'

/** A statement that has failed, or has printed something else than its page shows. */
export interface Failure {
  readonly code: Code
  readonly uses: Uses
  readonly output: string
  /** The lines of its page. */
  readonly shown: readonly string[]
  /** It is missing where the statement has failed, whatever its output. */
  readonly pair?: Pair
}

export interface Surroundings {
  readonly history: History
  readonly files: ProjectFiles
  readonly fixture: readonly string[]
  /** Whether the page has this computer's network, and so its ports. */
  readonly hasNetwork: boolean
}

export interface Excuse {
  readonly cause: Cause
  readonly why: string
  /** Set if the statement has done its work all the same, so that later ones have no excuse in it. */
  readonly hasWorked?: boolean
}

/** `'rot'` settles that there is no excuse. */
type Finding = Excuse | 'rot' | undefined

const IN_A_GAP: Excuse = { cause: 'gap', why: 'it goes on from a block that was skipped or has failed' }
const IN_OTHER_FOLDER: Excuse = {
  cause: 'file',
  why: "it works on the files of the author's folder: give its entry a fixture",
}
const OF_THE_RELEASE: Excuse = {
  cause: 'varies',
  why: 'what an install prints changes with each release: write ... in its place',
  hasWorked: true,
}
const NEEDS_A_FILE = 'it needs a file that the page does not make: give its entry a fixture or a setup'

const SET_BY_THE_SHELL = /^\$(?:\?|HOME|PATH|PWD|OLDPWD|RANDOM|SECONDS|TERM|LANG|TMPDIR|PROJECT_DIR|GUIDE_DIR|BASH\w*)$/
export const REJECTS_ITS_WORDS =
  /\b(?:unknown|unrecogni[sz]ed|invalid|illegal|unexpected|no such|bad) (?:shorthand |long )?(?:flag|option|argument|(?:sub-?)?command|choice)|flag provided but not defined|wasn't expected|is not a \S+ command/i
const WANTS_A_PERSON =
  /\b(?:api[ _-]?key|access token|credentials?|not (?:logged|signed) in|unauthori[sz]ed|authenticat\w+|(?:open|no) display|clipboard|please tell me who you are)\b/i
const WANTS_INPUT = /\b(?:no|missing|empty) (?:input|stdin)\b|\bstdin (?:is )?(?:not|empty|a (?:tty|terminal))\b/i
const WANTS_RIGHTS = /permission denied|read-only file system|operation not permitted|must be (?:run as )?root/i
const LACKS_A_MODULE = /(?:No module named|Cannot find (?:module|package)) '([\w@-]+)/
const WANTS_A_VARIABLE =
  /\b[A-Z_]{4,} (?:is not|must be) set|\b[A-Z]+_[A-Z_]+\b.{0,30} (?:not set|unset|required|missing)|\b(?:[Ss]et|[Mm]issing) \$?[A-Z]+_[A-Z_]+\b/
const IS_TURNED_AWAY = /certificate|SSLError|ProxyError|\bE?40[137]\b/i
const NOT_IN_THE_REGISTRY =
  /no matching (?:distribution|version)|\bE?404\b|not found in the package registry|could not find .* in registry/i
const CRASH =
  /^Traceback \(most recent|^panic: |\bpanicked at |^\s+at .*:\d+:\d+\)?$|Segmentation fault|^Exception in thread/m
const TELLS_OF_THE_COMPUTER =
  /^(?:date|pwd|whoami|id|hostname|uname|uptime|ps|df|du|free|env|printenv|which|whereis|stat|nproc|lscpu|lsblk|ifconfig|ip|netstat|ss|mount|history|who|w)$/
const SYSTEM_PATH = /^(?:\/(?:etc|proc|sys|usr|var|opt|bin|dev\/u?random)|~)(?:\/|$)/
const AUTHORS_HOME = /\/(?:home|Users)\/[\w.-]+|\b[A-Z]:\\\w/
const DAY = /\d{4}-?[01]\d-?[0-3]\d/
const READS_BYTES = /^(?:xxd|od|hexdump|file|\w+sum)$/
const READS_A_VARIABLE = /getenv|environ\b|process\.env|\$ENV\b/
const SEARCHES = /^(?:\w*grep|rg|ag|ack)$/
const FINDS_NOTHING = /^\W*(?:no|nothing|none|empty|0)\b/i

export function excuseFor(failure: Failure, surroundings: Surroundings): Excuse | undefined {
  const questions = [
    ofTheNetwork,
    unsetVariable,
    rejectedWords,
    spoiltInput,
    missingFile,
    missingService,
    crash,
    ofTheComputer,
    otherFiles,
  ]
  for (const question of questions) {
    const finding = question(failure, surroundings)
    if (finding) return finding === 'rot' ? undefined : finding
  }
}

function ofTheNetwork({ uses, output, pair }: Failure, { hasNetwork }: Surroundings): Finding {
  if (!hasNetwork) return undefined
  const hasFailed = !pair || pair.failedWith
  if (hasFailed && PORT_IS_TAKEN.test(output)) return { cause: 'network', why: 'its port is taken on this computer' }
  const installs = uses.calls.map((call) => packageInstallOf(call, () => false))
  if (!hasFailed) return installs.at(-1)?.runs === false ? OF_THE_RELEASE : undefined
  if (!installs.some(Boolean)) return undefined
  if (NETWORK_ERROR.test(output) || IS_TURNED_AWAY.test(output))
    return { cause: 'network', why: 'it cannot reach its registry: give its entry env for your proxy or your registry' }
  return NOT_IN_THE_REGISTRY.test(output) ? 'rot' : undefined
}

function spoiltInput({ uses }: Failure, { history }: Surroundings): Finding {
  return history.hasSpoiltInput(uses) ? IN_A_GAP : undefined
}

function unsetVariable({ uses }: Failure, { history }: Surroundings): Finding {
  const isSet = (name: string): boolean =>
    SET_BY_THE_SHELL.test(name) || history.hasMade(name) || uses.written.includes(name)
  if (history.hasSpoiltInput({ ...uses, read: [] })) return IN_A_GAP
  // A name in small letters is the page's own, which `read` or a function may have set.
  const name = uses.variables.find((each) => /^\$[A-Z_\d]+$/.test(each) && !isSet(each))
  return name ? { cause: 'input', why: `it uses ${name}, which the page does not set: give its entry env` } : undefined
}

function rejectedWords({ uses, output, shown }: Failure): Finding {
  const line = visibleLines(output).find((each) => REJECTS_ITS_WORDS.test(each))
  if (line === undefined || shown.some((each) => REJECTS_ITS_WORDS.test(each))) return undefined
  const lacksPlugin = /command/i.test(line) && uses.calls.every(({ program }) => COMMON_PROGRAMS.has(program))
  return lacksPlugin ? { cause: 'program', why: 'it needs a subcommand that is not installed' } : 'rot'
}

function missingFile({ code, uses, output, shown }: Failure, { history, files, fixture }: Surroundings): Finding {
  const news = visibleLines(output).filter((line) => !shown.includes(line))
  const saysSo = code === 'missing-file' || countLacks(news) > countLacks(shown)
  const absent = uses.read.filter((word) => !files.isGiven(word, fixture))
  const complained = absent.filter((word) => complainsOf(news.join('\n'), word))
  // A subcommand such as `file` may stand in the error too.
  const named = complained.some(looksLikeAFile) || !saysSo ? complained.filter(looksLikeAFile) : complained
  if (!saysSo && named.every((word) => history.hasMade(word))) return undefined
  const isMeant = named.some((word) => complainsOf(shown.join('\n'), word))
  const isGone = (word: string): boolean => history.hasMade(word) || history.looksAtResult(uses) || files.hasLost(word)
  const areGone = named.length > 0 && named.every(isGone) && !history.isInWrongFolder
  return isMeant || areGone ? 'rot' : { cause: 'file', why: NEEDS_A_FILE }
}

/** Whatever a tool lacks, it should not crash. */
function crash({ output, shown }: Failure): Finding {
  return CRASH.test(output) && !CRASH.test(shown.join('\n')) ? 'rot' : undefined
}

function missingService({ uses, output, shown, pair }: Failure): Finding {
  const says = (pattern: RegExp): boolean => pattern.test(output) && !pattern.test(shown.join('\n'))
  if (pair && !pair.failedWith) return undefined
  const hasAddress = !uses.holdsItsInput && hasWord(uses, /^(?:https?|ftp|ssh):\/\//)
  if (says(NETWORK_ERROR) || hasAddress)
    return { cause: 'network', why: 'it needs a network, or a server that is not running' }
  // A tool must bring its own modules. Only one that the command itself asks for is the reader's to install.
  const module = says(LACKS_A_MODULE) && LACKS_A_MODULE.exec(output)![1]!
  if (
    module &&
    uses.calls.some(({ program, args }) => /^(?:python[\d.]*|node)$/.test(program) || args.join(' ').includes(module))
  )
    return { cause: 'program', why: 'it needs a package that is not installed' }
  if (says(WANTS_INPUT) && uses.calls.length === 1)
    return { cause: 'input', why: 'it reads input that the page does not give' }
  if (says(WANTS_A_VARIABLE))
    return { cause: 'input', why: 'it needs a variable that the page does not set: give its entry env' }
  if (says(WANTS_RIGHTS)) return { cause: 'file', why: 'it needs rights that the sandbox does not give' }
  return says(WANTS_A_PERSON) ? { cause: 'input', why: 'it needs an account, or a desktop' } : undefined
}

function ofTheComputer({ uses, output, shown, pair }: Failure): Finding {
  const asks = uses.calls.some(
    ({ program, args: words }) =>
      TELLS_OF_THE_COMPUTER.test(program) ||
      words.some((word) => READS_A_VARIABLE.test(word)) ||
      (program === 'ls' && words.some((word) => /^-\w*l/.test(word))) ||
      (COMMON_PROGRAMS.has(program) && words.length === 1 && /^(?:-[vV]|-*version)$/.test(words[0]!)),
  )
  const printed = visibleLines(output)
  const missing = shown.filter((line) => line.trim() && !printed.includes(line))
  const others = printed.map(withoutPlaceAndDay)
  const hasToday = output.includes(String(new Date().getFullYear()))
  const isOfAuthor = (line: string): boolean =>
    (AUTHORS_HOME.test(line) || (hasToday && DAY.test(line))) && others.includes(withoutPlaceAndDay(line))
  const showsAuthors = missing.length > 0 && missing.every(isOfAuthor)
  if (!pair || !(asks || showsAuthors || uses.read.some((word) => SYSTEM_PATH.test(word)))) return undefined
  return { cause: 'varies', why: 'its output depends on the computer or the day: write ... for that part' }
}

export function withoutPlaceAndDay(line: string): string {
  return line
    .replace(/\S*[/\\]\S*|\$[A-Z_]+|~/g, '')
    .replace(new RegExp(DAY, 'g'), '')
    .replace(/\s+/g, ' ')
    .trim()
}

/** A statement that names no input works on its folder, or on what earlier ones have left. */
function otherFiles({ uses, output, shown, pair }: Failure, { history, files, fixture }: Surroundings): Finding {
  const [printed, expected] = [withText(visibleLines(output)), withText(shown)]
  if (uses.readsTheFolder && !history.hasMoved && (fixture.length > 0 || !pair || !printed.length))
    return IN_OTHER_FOLDER
  const isThere = (word: string): boolean => history.hasMade(word) || files.isGiven(word, fixture)
  const inputs = uses.read.filter(isThere)
  if (inputs.some((word) => history.isPasted(word)) && runs(uses, READS_BYTES))
    return { cause: 'file', why: NEEDS_A_FILE }
  const isUnlike = !pair || shareOfShown(pair) < 0.5
  if (isUnlike && inputs.some((word) => IN_ANY_PROJECT.test(word) && !history.hasMade(word))) return IN_OTHER_FOLDER
  const asksForHelp = hasWord(uses, /^(?:-h|-*help|-V|-*version)$/)
  if (inputs.length || uses.holdsItsInput || asksForHelp) return undefined

  const names = expected.flatMap((line) => line.split(/[\s:]+/)).filter(looksLikeAFile)
  const listsOtherFiles = !printed.length && names.some((name) => !isThere(name.replace(/^\.\//, '')))
  if (listsOtherFiles || (runs(uses, SEARCHES) && uses.calls.length === 1)) return IN_OTHER_FOLDER
  const printsLess = !pair || printed.length < expected.length || FINDS_NOTHING.test(output)
  return printsLess && history.hasMissedState(uses) ? IN_A_GAP : undefined
}

function withText(lines: readonly string[]): string[] {
  return lines.filter((line) => line.trim())
}
