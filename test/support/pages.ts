// Runs and judges a page in this process, with the built stages.
import { gathering } from '../../dist/diagnostics/diagnostic.js'
import { report } from '../../dist/files/report.js'
import { FileJudge } from '../../dist/judge/file-judge.js'
import { Runner } from '../../dist/judge/runner.js'
import { discover } from '../../dist/read/discover.js'
import { Page as ReadPage } from './page-reading'

export { fence, gist, indent, text } from './page-reading'

export class Page extends ReadPage {
  /** `kinds` has the verdict on each test, scenario after scenario. */
  async judge(update = 'new', named = []) {
    const [source] = await discover(this.project)
    const runner = new Runner({ project: this.project, update, namedLines: new Map([[this.path(this.name), named]]) })
    const file = await FileJudge.open(this.path(this.name), source, runner)
    const verdicts = []
    for (const judge of file.judges) verdicts.push(...(await judge.judgeAll()))
    const faults = verdicts.flatMap((verdict) => verdict.faults ?? [])
    await gathering(faults, file.finish())
    const [failure, notices] = [report(faults, this.root), report(runner.notices, this.root)]
    return { kinds: verdicts.map(({ kind }) => kind), verdicts, failure, notices, changes: runner.changes }
  }

  /** @param named the lines of the blocks that the user asks for. */
  update(named = []) {
    return this.judge('all', named)
  }
}
