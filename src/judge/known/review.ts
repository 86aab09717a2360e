import { type Diagnostic, type Position, startOf } from '../../diagnostics/diagnostic.js'
import { STOPPED, type Verdict } from '../../transcript/verdict.js'
import type { GuideJudge } from '../guide-judge.js'
import type { Runner } from '../runner.js'
import type { Test } from '../tests.js'
import { matchEntries, namesOfBlocks, type Subject, subjectOf } from './blocks.js'
import { causeOf, IN_WORDS, isOwnFailure, type KnownSkip } from './causes.js'
import { changeKnownFailures, nameOfPage } from './file.js'
import { keyOf, type StoredEntry } from './format.js'
import { knownFailuresOf } from './mark.js'

const DROP = 'Drop its entry with "vitest -u".'

/** An entry that is of no more use, with the test of its block if that is still there. */
interface Spent {
  readonly entry: StoredEntry
  readonly why: string
  readonly test?: Test
}

/** Holds the verdicts on one prose file to its known failures, and those to the verdicts. */
export class Review {
  private readonly entries: readonly StoredEntry[]
  private readonly entryOf = new Map<Test, StoredEntry>()
  /** The blocks that seem to be those of entries, and have been edited since. */
  private readonly edited = new Map<StoredEntry, Test>()
  private readonly unmatched: Set<StoredEntry>
  private readonly verdicts = new Map<Test, Verdict>()
  private readonly changedCauses: Diagnostic[] = []

  constructor(
    private readonly file: string,
    private readonly judges: readonly GuideJudge[],
    private readonly runner: Runner,
  ) {
    const page = nameOfPage(file, runner.project)
    this.entries = knownFailuresOf(runner).filter((entry) => entry.page === page)
    this.unmatched = new Set(this.entries)
    if (this.entries.length) for (const judge of judges) this.match(judge)
  }

  /** What is to be reported for a test that has got `verdict`. */
  verdictOn(test: Test, verdict: Verdict): Verdict | KnownSkip {
    if (this.entries.length) this.verdicts.set(test, verdict)
    const entry = this.entryOf.get(test)
    // Whoever names a block under -u must not take it for mended when nothing was written.
    if (!entry || !isOwnFailure(verdict) || (this.isUpdating && this.isNamed(test))) return verdict
    const cause = causeOf(verdict, entry.cause)
    const isRefused = this.isUpdating && cause === 'output'
    if (isRefused || this.isNamed(test) || cause !== entry.cause) this.runner.notices.push(...verdict.faults)
    if (cause !== entry.cause) {
      const message = `this known failure has another cause now: it was "${entry.cause}", and is "${cause}". Mend it, or record it again with "vitest-guides baseline".`
      this.changedCauses.push({ code: 'outdated-entry', at: this.placeOf(test), message })
    }
    const { milliseconds } = verdict
    return { kind: 'skip', reason: `known failure (${cause}): ${IN_WORDS[cause]}`, cause, milliseconds }
  }

  /**
   * Tells of the entries that no longer hold, or under `-u` drops them.
   * @param isWritten whether all the output that was accepted is now in its page.
   * @returns what `strict` fails on.
   */
  async finish(isWritten: boolean): Promise<Diagnostic[]> {
    const spent = [...this.passing(isWritten), ...this.lost()]
    const findings = [...this.changedCauses]
    if (this.isUpdating) await this.drop(spent)
    else
      for (const { entry, why, test } of spent)
        findings.push({ code: 'outdated-entry', at: test ? this.placeOf(test) : entry.at, message: `${why}. ${DROP}` })
    if (this.judges.some(({ guide }) => guide.settings.strict)) return findings
    this.runner.notices.push(...findings)
    return []
  }

  private get isUpdating(): boolean {
    return this.runner.options.update === 'all'
  }

  private match({ guide, tests }: GuideJudge): void {
    const names = namesOfBlocks(guide, this.runner.project)
    const matched = matchEntries(names, this.entries)
    for (const entry of matched.values()) this.unmatched.delete(entry)
    const free: [Test, Subject][] = []
    for (const test of tests) {
      const subject = subjectOf(test, guide)
      if (subject && matched.has(subject)) this.entryOf.set(test, matched.get(subject)!)
      else if (subject) free.push([test, subject])
    }
    for (const entry of [...this.unmatched].filter(({ scenario = null }) => scenario === guide.scenario)) {
      const namesakes = free.filter(([, subject]) => names.get(subject)!.block === entry.block)
      if (namesakes.length === 1) this.edited.set(entry, namesakes[0]![0])
    }
  }

  private passing(isWritten: boolean): Spent[] {
    return [...this.entryOf]
      .filter(([test]) => this.verdicts.get(test)?.kind === 'pass' && (isWritten || !this.isNamed(test)))
      .map(([test, entry]) => ({ entry, test, why: `the known failure "${entry.block}" passes now` }))
  }

  /** Only a run of the whole file may say that a block is gone. */
  private lost(): Spent[] {
    const tests = this.judges.flatMap(({ tests }) => tests)
    const steps = tests.filter(({ kind }) => kind === 'outcome')
    const isCut = tests.some((test) => (this.verdicts.get(test) ?? STOPPED) === STOPPED)
    if (isCut || (steps.length && steps.every((test) => this.verdicts.get(test)!.kind === 'skip'))) return []
    return [...this.unmatched].map((entry) => {
      const test = this.edited.get(entry)
      if (!test)
        return { entry, why: `the known failure "${entry.block}" is gone from ${entry.page}, or has been edited` }
      const result = this.verdicts.get(test)!.kind === 'pass' ? 'passes now' : 'so no longer counts as one'
      return { entry, test, why: `the known failure "${entry.block}" has been edited, and ${result}` }
    })
  }

  private async drop(spent: readonly Spent[]): Promise<void> {
    if (!spent.length) return
    const { project, options, notices } = this.runner
    const keys = new Set(spent.map(({ entry }) => keyOf(entry)))
    await changeKnownFailures(project, (all) => all.filter((entry) => !keys.has(keyOf(entry))), options.onRewrite)
    for (const { why, test } of spent) {
      const at = test ? this.placeOf(test) : startOf(this.file)
      const { pages } = (this.judges.find(({ tests }) => tests.includes(test!)) ?? this.judges[0]!).goldens
      notices.push({ code: 'outdated-entry', at: pages.afterEdits(at, at), message: `${why}. Its entry was dropped.` })
    }
  }

  private isNamed({ at }: Test): boolean {
    return Boolean(at && this.runner.isNamed(at))
  }

  private placeOf({ at }: Test): Position {
    return at ?? startOf(this.file)
  }
}
