// In a whole run, one scenario ends before the next starts. Parked ones are alive together, and their steps are carried out
// in another order. That changes no verdict so long as each keeps to itself: it holds no port of this computer, and has
// changed nothing that another can see. Where there is a doubt, a run does not count as keeping to itself.
import fs from 'node:fs'
import { attempt } from '../../files/attempt.js'
import { mountedBy } from '../../machine/docker/run-arguments.js'
import type { Guide, Statement, Step } from '../../model/guide.js'
import type { Project } from '../../model/project.js'
import { startsAJob } from '../../model/steps.js'
import { envOf } from '../../run/environment.js'
import { containersOf, runArgumentsOf, usesHost } from '../../run/machines.js'
import type { Parked } from '../../run/parked.js'

const FOLDER_VARIABLE = /\b(PROJECT|GUIDE|BIN)_DIR\b/
/** The first folder of an absolute path, unless that path is the run's own or one to which no guide writes. */
const TOP_FOLDER = /(?<![\w/.~*})-])(?!\/(?:dev|bin|usr\/bin|home\/reader)\b)\/\w[\w.-]*/g

/** Whether the guide's servers listen on this computer's own ports. */
export function sharesPorts(guide: Guide): boolean {
  return usesHost(guide) && guide.settings.sandbox?.network !== false
}

/** For how many of its first steps a run keeps to itself, so far as the guide's text tells. */
export function stepsToItself(guide: Guide, project: Project): number {
  const { steps, settings, presteps } = guide
  const hasNetwork = sharesPorts(guide) || containersOf(guide).length > 0
  // A teardown and a prestep are there for something that lies outside the run.
  if (hasNetwork && (settings.teardowns.length || presteps.length)) return 0
  if (joinsContainers(guide, project)) return 0
  if (!sharesPorts(guide)) return steps.length
  const leavesHome = (texts: readonly string[]): boolean => !settings.sandbox && texts.some(namesSharedPath)
  if (leavesHome([...settings.setups, ...Object.values(envOf(guide))])) return 0
  const index = steps.findIndex((step) => statementsOf(step).some(goesOnRunning) || leavesHome(textsOf(step)))
  return index < 0 ? steps.length : index
}

export function keepsToItself(guide: Guide, project: Project, parked: Parked): boolean {
  const count = stepsToItself(guide, project)
  // A daemon does not show in a guide's text.
  return count > 0 && parked.transcripts.length <= count && (!sharesPorts(guide) || parked.session.hasOnlyShells)
}

/** Whether its containers have a mount or a network that those of another run would have too. */
function joinsContainers(guide: Guide, project: Project): boolean {
  return containersOf(guide).some((terminal) => {
    const given = attempt(() => runArgumentsOf(terminal, project))
    return !given || [...guide.networks, ...given.networks, ...given.extraHosts, ...mountedBy(given)].length > 0
  })
}

function statementsOf(step: Step): Statement[] {
  return [...(step.before ?? []), ...(step.kind === 'command' ? step.statements : [])].filter(
    ({ skipped }) => skipped === undefined,
  )
}

function textsOf(step: Step): string[] {
  const commands = statementsOf(step).map(({ command }) => command)
  return step.kind === 'upload' ? [...commands, step.target, step.source] : commands
}

function goesOnRunning({ until, runsBeside, command }: Statement): boolean {
  return until !== undefined || runsBeside === true || startsAJob(command)
}

function namesSharedPath(text: string): boolean {
  return FOLDER_VARIABLE.test(text) || (text.match(TOP_FOLDER) ?? []).some((folder) => fs.existsSync(folder))
}
