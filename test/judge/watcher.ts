// Each save has a runner, as in watch mode, with one parking for all.
import { onTestFinished } from 'vitest'
import { FileJudge } from '../../dist/judge/file-judge.js'
import { Edits } from '../../dist/judge/resuming/edits.js'
import { Parking } from '../../dist/judge/resuming/parking.js'
import { Runner } from '../../dist/judge/runner.js'
import { resolveProject } from '../../dist/model/project.js'
import { discover } from '../../dist/read/discover.js'
import { Folder } from '../support/folder'

export class Watcher extends Folder {
  constructor(options = {}, patience = undefined) {
    super()
    this.project = resolveProject(this.root, options)
    this.teardownFaults = []
    this.parking = new Parking((faults) => this.teardownFaults.push(...faults), patience)
    this.watching = { parking: this.parking, edits: new Edits(), isOneGuide: true }
    onTestFinished(() => this.parking.close())
  }

  async run(name, settings) {
    const source = (await discover(this.project)).find((each) => each.name === name)
    const runner = new Runner({ project: this.project, update: 'new', ...settings })
    const file = await FileJudge.open(source.prose[0].file, source, runner)
    const results = []
    for (const judge of file.judges)
      for (const { kind, transcript, faults } of await judge.judgeAll())
        results.push({ kind, transcript, faults: faults?.map(({ message }) => message) })
    runner.resumer?.prepareNext(false)
    // A save that comes before a run in the background has begun calls it off.
    await Promise.all([this.parking.queue, this.parking.prepared])
    const byScenario = Object.fromEntries([...runner.resumed].map(([{ scenario }, count]) => [scenario, count]))
    return { results, byScenario, resumed: [...runner.resumed.values()].reduce((sum, count) => sum + count, 0) }
  }

  /** @returns the results, and how many steps did not run again. */
  save(files, name = 'g', settings = {}) {
    this.write(files)
    return this.run(name, { watching: this.watching, ...settings })
  }
}
