/** A job as `jobs -l` lists it. */
export interface ListedJob {
  /** That of its last process, which is what `$!` gave. */
  readonly pid: string
  readonly hasEnded: boolean
  /** One for each process of its pipeline. A signal gives a code over 128, as it does in `$?`. */
  readonly exitCodes: readonly number[]
}

const PROCESS = /^(\[\d+\][-+ ]| {4}) +(\d+) (\S+(?: \S+)*?)?(?: {2}| \(core dumped\)|(?= \| ))/
const SIGNALLED = 128
/** The signals that mean a crash, by bash's names for them. Any other is taken for a kill. */
const CRASHES: Readonly<Record<string, number>> = {
  'Illegal instruction': 4,
  'Trace/breakpoint trap': 5,
  Aborted: 6,
  'Abort trap': 6,
  'Bus error': 7,
  'Floating point exception': 8,
  'Segmentation fault': 11,
}
const KILL = 15

export function listedJobs(listing: string): ListedJob[] {
  const jobs: { pid: string; statuses: string[] }[] = []
  for (const line of listing.split('\n')) {
    const [, opening, pid, status] = PROCESS.exec(line) ?? []
    if (!pid) continue
    if (opening!.trim()) jobs.push({ pid, statuses: [] })
    const job = jobs.at(-1)
    if (!job) continue
    job.pid = pid
    // Bash leaves out a status that is the same as the first.
    job.statuses.push(status ?? job.statuses[0] ?? 'Running')
  }
  return jobs.map(({ pid, statuses }) => ({
    pid,
    hasEnded: !statuses.some(isLive),
    exitCodes: statuses.map(exitCodeOf),
  }))
}

function isLive(status: string): boolean {
  return /^(Running|Stopped|Suspended)/.test(status)
}

function exitCodeOf(status: string): number {
  const code = /^(?:Exit |Done\()(\d+)/.exec(status)?.[1]
  if (code) return Number(code)
  if (status === 'Done' || isLive(status)) return 0
  return SIGNALLED + (CRASHES[status.replace(/: \d+$/, '')] ?? KILL)
}
