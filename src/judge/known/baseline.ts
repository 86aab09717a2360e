// Runs guides as Vitest would once all their failures are known, to find those failures.
import { type Diagnostic, gathering, type Position, startOf } from '../../diagnostics/diagnostic.js'
import type { Guide } from '../../model/guide.js'
import type { Project } from '../../model/project.js'
import { type GuideSource, testFilesOf } from '../../read/discover.js'
import type { Verdict } from '../../transcript/verdict.js'
import { FileJudge } from '../file-judge.js'
import type { GuideJudge } from '../guide-judge.js'
import { Runner } from '../runner.js'
import { matchEntries, namesOfBlocks, type Subject, subjectOf } from './blocks.js'
import { causeOf, isOwnFailure } from './causes.js'
import { knownFailuresOf } from './mark.js'
import { type Failure, recordKnownFailures } from './record.js'

export interface FoundFailure extends Failure {
  readonly at: Position
  /** Whether it was known already, with this cause. */
  readonly isOld: boolean
}

/** The failures of some of a project's guides. */
export class Baseline {
  readonly failures: FoundFailure[] = []
  /** What is red, and cannot be a known failure. */
  readonly faults: Diagnostic[] = []
  /** The guides whose steps were all skipped, each with why. */
  readonly skipped = new Map<string, string>()
  private readonly guides: Guide[] = []
  private readonly settled = new Set<Subject>()
  private readonly pages: ReadonlySet<string>
  private readonly runner: Runner

  /** It throws if the file of known failures is damaged. */
  constructor(
    readonly project: Project,
    sources: readonly GuideSource[],
  ) {
    this.pages = new Set(sources.flatMap(testFilesOf))
    const selection = { hasFile: (file: string) => this.pages.has(file), hasTest: () => true }
    this.runner = new Runner({ project, update: 'none', selection, isAskedAgain: true })
    knownFailuresOf(this.runner)
  }

  async run(source: GuideSource): Promise<void> {
    for (const file of testFilesOf(source)) {
      const judging = await gathering(this.faults, FileJudge.open(file, source, this.runner, undefined, this.pages))
      for (const judge of judging?.judges ?? []) this.note(judge, await judge.judgeAll())
    }
  }

  async record(): Promise<void> {
    this.faults.push(...this.runner.chapters.unreported)
    await recordKnownFailures(this.project, this.guides, this.failures, (step) => this.settled.has(step))
  }

  private note({ guide, tests }: GuideJudge, verdicts: readonly Verdict[]): void {
    const ofSteps = verdicts.filter((_, index) => tests[index]?.kind === 'outcome')
    if (ofSteps[0]?.kind === 'skip' && ofSteps.every(({ kind }) => kind === 'skip'))
      this.skipped.set(guide.name, ofSteps[0].reason)
    if (!this.skipped.has(guide.name) || verdicts.some(isOwnFailure)) this.guides.push(guide)
    const entries = matchEntries(namesOfBlocks(guide, this.project), knownFailuresOf(this.runner))
    for (const [index, verdict] of verdicts.entries()) {
      const test = tests[index]
      const step = test && subjectOf(test, guide)
      const recorded = step && entries.get(step)?.cause
      if (step && isOwnFailure(verdict)) {
        const cause = causeOf(verdict, recorded)
        const at = test.at ?? ('at' in step ? step.at : startOf(guide.prose.file))
        this.failures.push({ guide, step, cause, at, isOld: cause === recorded })
        this.settled.add(step)
      } else if (verdict.kind === 'fail') this.faults.push(...verdict.faults)
      // Output that varies may fit by chance.
      else if (step && verdict.kind === 'pass' && recorded !== 'varies') this.settled.add(step)
    }
  }
}
