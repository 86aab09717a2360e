// What can be seen to be wrong with the settings without a run.
import { type Diagnostic, gathering } from '../../diagnostics/diagnostic.js'
import type { Guide } from '../../model/guide.js'
import type { Project } from '../../model/project.js'
import { fixtureOf } from './fixture.js'
import { originOf } from '../../read/config-place.js'
import { statementsOf } from './setup.js'

/** A secret that is not set is not among them: it may be given only where the guides run. */
export async function faultsOfSettings(guide: Guide, project: Project): Promise<Diagnostic[]> {
  const faults: Diagnostic[] = []
  await gathering(faults, fixtureOf(guide, project))
  await gathering(faults, statementsOf('setup', guide, project))
  await gathering(faults, statementsOf('teardown', guide, project))
  return faults
}

/** A mistyped glob would let a cached result outlive the change that it was to catch. */
export async function unmatchedInputs(project: Project): Promise<Diagnostic[]> {
  const inputs = [project, ...project.pages.map(({ settings }) => settings)].flatMap((each) => each.inputs ?? [])
  const unmatched: Diagnostic[] = []
  for (const input of new Set(inputs.filter((each) => !each.startsWith('!')))) {
    const { glob } = await import('tinyglobby')
    if ((await glob(input, { cwd: project.root, dot: true })).length) continue
    const { at, option } = originOf('inputs', input, project)
    const message = `the glob "${input}" in ${option} matches no file. Mend the path, which is relative to the Vitest root.`
    unmatched.push({ code: 'unused', at, message })
  }
  return unmatched
}
