// Reads and judges a page of plain Markdown in this process.
import { Runner } from '../../dist/judge/runner.js'
import { FileJudge } from '../../dist/judge/file-judge.js'
import { report } from '../../dist/files/report.js'
import { gathering } from '../../dist/diagnostics/diagnostic.js'
import { resolveProject } from '../../dist/model/project.js'
import { discover } from '../../dist/read/discover.js'
import { loadGuides } from '../../dist/read/load.js'
import { Folder } from './folder'

export const text = (...lines) => `${lines.flat(9).join('\n')}\n`
export const fence = (info, ...lines) => [`\`\`\`${info}`, ...lines, '```', '']
export const indent = (margin, ...lines) => lines.flat(9).map((line) => (line ? margin + line : margin.trimEnd()))

export class Page extends Folder {
  /** @param style the fields of its entry. Without them it is matched by a plain glob. */
  constructor(lines, style, name = 'README.md') {
    super({ [name]: typeof lines === 'string' ? lines : text(lines) })
    this.name = name
    this.project = resolveProject(this.root, { markdown: style ? { include: name, ...style } : name })
  }

  get text() {
    return this.read(this.name)
  }

  async load() {
    const [source] = await discover(this.project)
    let blocks
    const guides = await loadGuides(source, this.project, { onBlocks: (listed) => (blocks = listed) })
    const faults = guides[0].leftOut.flatMap((each) => each.faults)
    return { guides, blocks, steps: guides[0].steps, leftOut: guides[0].leftOut, faults: report(faults, this.root) }
  }

  /** `kinds` has the verdict on each test, scenario after scenario. */
  async judge(update = 'new') {
    const [source] = await discover(this.project)
    const runner = new Runner({ project: this.project, update })
    const file = await FileJudge.open(this.path(this.name), source, runner)
    const verdicts = []
    for (const judge of file.judges) verdicts.push(...(await judge.judgeAll()))
    const faults = verdicts.flatMap((verdict) => verdict.faults ?? [])
    await gathering(faults, file.finish())
    const [failure, notices] = [report(faults, this.root), report(runner.notices, this.root)]
    return { kinds: verdicts.map(({ kind }) => kind), verdicts, failure, notices }
  }

  update() {
    return this.judge('all')
  }
}

/** Each command that will run, followed by the lines that are shown under it. */
export function gist(steps) {
  return steps.flatMap(({ statements = [] }) =>
    statements.map(({ command, expected }) => [command, ...(expected?.lines ?? [])]),
  )
}
