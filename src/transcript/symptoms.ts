// What other programs say as they fail. Only their words can tell a missing file or network from any other failure.
const NO_ROUTE = [
  /(could ?not|couldn't|unable to|failed to|cannot) (resolve (host(name)?|proxy|address)|lookup address)/,
  /temporary failure (in name resolution|resolving)|name or service not known|nodename nor servname|no such host/,
  /network is unreachable|no route to host|connection timed out|dial (tcp|udp)|dns error/,
  /ENOTFOUND|EAI_AGAIN|ETIMEDOUT|ENETUNREACH|EHOSTUNREACH|UnknownHostException/,
]
const NO_ANSWER = [
  /(could ?not|couldn't|unable to|failed to|cannot) (connect to|establish a new connection)/,
  /connection (refused|reset)|fetch failed|ECONNREFUSED|ECONNRESET/,
]

/** Only whole words count, and none in the name of a file: `FileNotFoundError` and `enotfound.js` tell of no network. */
function anyOf(patterns: readonly RegExp[]): RegExp {
  const words = patterns.map(({ source }) => source).join('|')
  return new RegExp(String.raw`(?<![\w/])(?:${words})(?!\w|[-./]\w)`, 'i')
}

/** Another computer cannot be found or reached. */
export const NO_NETWORK = anyOf(NO_ROUTE)

/** That, or nothing answers at an address, which may be one of this computer's. */
export const NETWORK_ERROR = anyOf([...NO_ROUTE, ...NO_ANSWER])

const LOOPBACK = /\blocalhost\b|\b127\.\d+\.\d+\.\d+|::1\b|\.sock\b/

export const PORT_IS_TAKEN = /address already in use|\bEADDRINUSE\b/i

const LACKS_A_FILE = [
  /no such file|\bENOENT\b|\bno \S*file found|file not found|not (?:in )?a git (?:repository|directory)|requires worktree/i,
  /\b(?:file|path|directory|folder)\b.{0,200} (?:does not|doesn't) exist/i,
  /\b(?:could ?not|couldn't|cannot|can't|unable to) (?:find|locate) (?:file )?\W?[\w./-]+\.[a-z]+\b/i,
]

const FAILURE =
  /error|exception|\b(?:fail|fatal|usage|traceback|panic|abort|invalid|unknown|unexpected|missing|denied|refused|unable|illegal|cannot|can't|could not|no such|not found|must|requires?d?)|[✗✘✕✖]/i

/** Whether a line is like what a command says as it fails. */
export function tellsOfFailure(line: string): boolean {
  return FAILURE.test(line)
}

/** Whether a line is an error's own, as `TypeError: …` and `git: fatal: …` are. */
export function announcesError(line: string): boolean {
  return /^\s*(?:\S+: )?(?:[\w.]*(?:error|exception)|fatal|panic|traceback)\b/i.test(line)
}

/** Whether a failure with this output lies with a network beyond this computer. */
export function isOfNetwork(output: string): boolean {
  const errors = output.split('\n').filter((line) => NETWORK_ERROR.test(line))
  return errors.length > 0 && !errors.some((line) => LOOPBACK.test(line))
}

/** What kind of failure it is when a command prints this and exits with a code that it should not. */
export function codeOfFailure(output: string): 'network' | 'missing-file' | 'exit-code' {
  const end = output.slice(-10_000)
  if (isOfNetwork(end)) return 'network'
  return LACKS_A_FILE.some((pattern) => pattern.test(end)) ? 'missing-file' : 'exit-code'
}

/** How many lines say, in the system's own words, that a file or a program is missing. */
export function countLacks(lines: readonly string[]): number {
  return lines.filter((line) => /no such file or directory|\bENOENT\b|: (command )?not found\s*$/i.test(line)).length
}
