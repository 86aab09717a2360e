// The option `caches` for one run or one preview.
import { type Diagnostic, startOf } from '../../diagnostics/diagnostic.js'
import { asWholePath, type Replacement, replaceValues } from '../../files/replace-values.js'
import type { Machine } from '../../machine/machine.js'
import type { Guide } from '../../model/guide.js'
import type { Project } from '../../model/project.js'
import type { Fixture } from '../preparation/fixture.js'
import type { AnyShell, Result } from '../statement/attempt.js'
import { cachesFor, type Circumstances } from './choose.js'
import { MachineCaches, usersIn } from './machine-caches.js'
import { type Placed, filledAmong, vacantAmong } from './places.js'
import type { ToolCache } from './tools.js'

/** The advice for a slow run also has that run's time. */
export type CacheNotice = Diagnostic & { readonly milliseconds?: number }

interface Borrower {
  readonly terminal: string
  readonly machine: Machine
  readonly circumstances: Circumstances
  /** The tools that have their usual cache, though they could be lent one. */
  unlent?: readonly ToolCache[]
  caches?: Promise<MachineCaches>
}

/** A quicker run has little to gain, and is spared the look for caches that it has filled. */
const SLOW_MILLISECONDS = 3000
const KILLED_FROM = 129
const DISK_FULL = /no space left on device|disk quota exceeded/i

export class Caches {
  /** The path of each tool's cache, and where it would be without us. Output shows the latter. */
  readonly shownPaths = new Map<string, Replacement>()
  private readonly notices: CacheNotice[] = []
  private readonly borrowers: Borrower[] = []
  /** Whether a program may have been cut off as it wrote. */
  private wasCutOff = false
  private readonly abandoning = new AbortController()

  /** @param isWatched whether a person sees all the output, as in the preview. */
  constructor(
    private readonly guide: Guide,
    private readonly project: Project,
    private readonly isWatched: boolean,
  ) {}

  /**
   * Most guides use none of the tools, and pay nothing here.
   * @param terminal the machine's first.
   * @returns a line of shell text for each shell of the machine.
   */
  async lendTo(terminal: string, machine: Machine, shell: () => Promise<AnyShell>, fixture?: Fixture): Promise<string> {
    const { guide, project } = this
    const circumstances = { hasNetwork: hasNetwork(terminal, guide), isWatched: this.isWatched, fixture }
    const borrower: Borrower = { terminal, machine, circumstances }
    this.borrowers.push(borrower)
    if (!guide.settings.caches) return ''
    for (const name of guide.settings.keptFolders ?? []) await (await this.cachesOf(borrower)).lendFolder(name)

    const chosen = cachesFor(guide, circumstances)
    const users = usersIn(project)
    const wanted = chosen.filter(({ tool, isCalled }) => isCalled || users.has(guide, tool)).map(({ tool }) => tool)
    borrower.unlent = chosen.map(({ tool }) => tool).filter((tool) => !wanted.includes(tool))
    if (!wanted.length) return ''
    const vacant = await vacantAmong(wanted, await shell())
    const lines = await Promise.all(vacant.map((each) => this.lendTool(each, borrower)))
    return lines.filter(Boolean).join('; ')
  }

  /** Is told how each statement has ended. */
  note(result: Result): void {
    const hasEnded = result.kind === 'done' && result.exitCode < KILLED_FROM
    this.wasCutOff ||= !(hasEnded || result.kind === 'serving') || DISK_FULL.test(result.output)
  }

  /**
   * It never fails.
   * @param milliseconds how long the run has taken.
   * @param isBusy whether a statement is still running.
   * @returns what the author is to know, and has not been told.
   */
  async save(milliseconds: number, isBusy = false): Promise<CacheNotice[]> {
    this.wasCutOff ||= isBusy
    if (this.guide.settings.caches !== false)
      await Promise.allSettled(this.borrowers.map((borrower) => this.saveFrom(borrower, milliseconds)))
    return this.abandoning.signal.aborted ? [] : this.notices.splice(0)
  }

  /** The machines are about to go. What is being read of them may have gaps, so it is not saved. */
  abandon(): void {
    this.abandoning.abort()
  }

  private async lendTool({ tool, usualPlace }: Placed, borrower: Borrower): Promise<string | undefined> {
    const loan = await (await this.cachesOf(borrower)).lendTool(tool)
    const shown = asWholePath(replaceValues(usualPlace, borrower.machine.shownPaths))
    for (const path of loan?.paths ?? []) this.shownPaths.set(path, shown)
    return loan?.line
  }

  private async saveFrom(borrower: Borrower, milliseconds: number): Promise<void> {
    const { guide } = this
    if (milliseconds >= SLOW_MILLISECONDS) {
      const { machine, circumstances } = borrower
      const tools = borrower.unlent ?? cachesFor(guide, circumstances).map(({ tool }) => tool)
      const filled = await filledAmong(tools, machine)
      if (!guide.settings.caches) return this.advise(filled, milliseconds)
      // Some other program has called these. From the next run on, the guide is lent them.
      for (const each of filled) (await this.cachesOf(borrower)).adopt(each)
      borrower.unlent = tools.filter((tool) => !filled.some((each) => each.tool === tool))
    }
    await (await borrower.caches)?.save(this.wasCutOff)
  }

  private advise(filled: readonly Placed[], milliseconds: number): void {
    if (!filled.length) return
    const what = new Intl.ListFormat('en-GB').format(filled.map(({ tool }) => tool.description))
    const message = `this run took ${Math.round(milliseconds / 1000)} s, and started without ${what}. Set caches: true in the config to keep that between runs, or caches: false to silence this.`
    this.notices.push({ code: 'slow', at: startOf(this.guide.prose.file), message, milliseconds })
  }

  private cachesOf(borrower: Borrower): Promise<MachineCaches> {
    const { guide, project } = this
    borrower.caches ??= borrower.machine.openFolders(guide.id).then(
      (folders) =>
        new MachineCaches({
          guide,
          project,
          folders,
          signal: this.abandoning.signal,
          machine: kindOf(borrower.terminal, guide, project),
          tell: (message) => this.notices.push({ code: 'cache', at: startOf(guide.prose.file), message }),
        }),
    )
    return borrower.caches
  }
}

function imageOf(name: string, { terminals }: Guide): string | undefined {
  const terminal = terminals.find((each) => each.name === name)!
  return terminal.image ?? terminals.find((each) => each.name === terminal.host)?.image
}

/** A guide can put anything into a cache, so only machines that are trusted alike share one. */
function kindOf(terminal: string, guide: Guide, { docker }: Project): string {
  const image = imageOf(terminal, guide)
  if (image !== undefined) return `docker ${docker?.image || image}`
  const { sandbox } = guide.settings
  if (!sandbox) return 'host'
  return sandbox.network ? 'sandbox with network' : 'sandbox'
}

/** What a guide cannot download, it must not find in a cache. */
function hasNetwork(terminal: string, guide: Guide): boolean {
  return imageOf(terminal, guide) !== undefined || (guide.settings.sandbox?.network ?? true)
}
