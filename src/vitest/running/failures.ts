import { type Diagnostic, type Position, startOf } from '../../files/diagnostic.js'
import { report } from '../../files/report.js'
import type { Mismatch } from '../../judge/mismatch.js'
import { excerptsOf } from '../../transcript/excerpt.js'
import type { Failure } from '../requests.js'

/** Words the faults of one test file for Vitest. */
export class Failures {
  constructor(
    private readonly file: string,
    private readonly root: string,
  ) {}

  /** @param near where to point when no fault is in the test file itself. */
  of(diagnostics: readonly Diagnostic[], near: Position = startOf(this.file)): Failure {
    return {
      message: report(diagnostics, this.root),
      at: diagnostics.find(({ at }) => at.file === this.file)?.at ?? near,
    }
  }

  ofMismatch({ diagnostic, expected, actual }: Mismatch, near?: Position): Failure {
    return { ...this.of([diagnostic], near), ...excerptsOf(expected, actual) }
  }
}
