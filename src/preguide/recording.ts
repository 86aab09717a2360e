// preguide's out/gen_out.cue, read back as transcripts.
import { dirname, join } from 'node:path'
import type { SchemaObject } from 'ajv'
import { loadPackage } from '../cue/load.js'
import type { Diagnostic } from '../diagnostics/diagnostic.js'
import { LIMITS } from '../files/limits.js'
import { evaluateValid } from '../read/script/evaluate.js'
import type { Guide, Step } from '../model/guide.js'
import type { Project } from '../model/project.js'
import { oneLineForms, RECORDING } from '../render/prepare.js'
import type { Transcript } from '../transcript/transcript.js'

interface RecordedStep {
  Order?: number
  Stmts?: { CmdStr: string; ExitCode: number; Output: string; Negated?: boolean }[]
  Target?: string
  Source?: string
  Before?: string
}

export interface Recording {
  readonly hash?: string
  readonly presteps: readonly { Version: string; Variables: string[] }[]
  /** For each step of the script, what is recorded under its name. Commands are as the script lays them out. */
  readonly transcripts: readonly (Transcript | undefined)[]
  /** Where the recording is not of the script as it now stands. */
  readonly misfits: readonly Diagnostic[]
}

const text = { type: 'string', description: 'a string' }
const struct = (properties: object, required: string[] = []): SchemaObject => ({
  type: 'object',
  properties,
  required,
  description: 'a struct',
})
const statement = struct(
  { CmdStr: text, Output: text, ExitCode: { type: 'integer', minimum: 0, description: 'a number' } },
  ['CmdStr', 'Output', 'ExitCode'],
)
const step = struct({
  Stmts: { type: 'array', items: statement, description: 'a list' },
  Target: text,
  Source: text,
  Before: text,
})
const SCHEMA = struct({ Hash: text, Steps: { ...struct({}), additionalProperties: step } })

/** preguide had one recording for a guide. Further scenarios and languages that differ from it have a folder each. */
export function recordingPath({ dir, scenario, language }: Guide, isFirst: boolean): string {
  return join(dir, 'out', isFirst ? '' : [scenario, language].filter(Boolean).join('_'), RECORDING)
}

export async function readRecording(path: string, guide: Guide, project: Project): Promise<Recording> {
  const cue = loadPackage(dirname(path), [path], { alone: true, limit: LIMITS.recordingBytes })
  const value = await project.store.remember(`recording ${path}`, cue.source, () => evaluateValid(cue, SCHEMA))
  const {
    Hash,
    Presteps = [],
    Steps = {},
  } = value as { Hash?: string; Presteps?: Recording['presteps']; Steps?: Record<string, RecordedStep> }
  const recorded = new Map(Object.entries(Steps).map(([name, each]) => [name.normalize(), each]))
  const oneLine = await oneLineForms(guide, project)
  const misfits: Diagnostic[] = []
  const misfit = (name: string, problem: string): void => {
    const message = `the recording no longer fits the script: step "${name}" ${problem}. Record the guide anew with "vitest run".`
    misfits.push({ code: 'recording', at: cue.outline.position(['Steps', name]), message })
  }

  let lastOrder = -1
  const transcripts = guide.steps.map((each) => {
    const found = recorded.get(each.name)
    recorded.delete(each.name)
    const problem = !found
      ? 'is not in it'
      : (found.Order ?? lastOrder) < lastOrder
        ? 'ran at another point'
        : differenceOf(each, found, oneLine)
    if (problem) misfit(each.name, problem)
    lastOrder = found?.Order ?? lastOrder
    return found && transcriptOf(each, found, oneLine)
  })
  for (const name of recorded.keys()) misfit(name, 'is no longer in the script')
  return { hash: Hash, presteps: Presteps, transcripts, misfits }
}

function differenceOf(
  step: Step,
  { Stmts = [], Target, Source }: RecordedStep,
  oneLine: ReadonlyMap<string, string>,
): string | undefined {
  if (step.kind === 'upload')
    return step.target === Target && step.source === Source?.replaceAll('\r\n', '\n')
      ? undefined
      : 'uploads something else'
  const wanted =
    step.kind === 'command'
      ? step.statements.map(({ command, negated }) => [oneLine.get(command), negated])
      : [['', false]]
  const found = Stmts.map(({ CmdStr, Negated = false }) => [CmdStr, Negated])
  return JSON.stringify(wanted) === JSON.stringify(found) ? undefined : 'has other statements'
}

function transcriptOf(
  step: Step,
  { Stmts = [], Target = '', Before }: RecordedStep,
  oneLine: ReadonlyMap<string, string>,
): Transcript {
  if (step.kind === 'upload') return { kind: 'upload', target: Target, before: Before }
  const commands = step.kind === 'command' ? step.statements.map(({ command }) => command) : []
  const exchanges = Stmts.map(({ CmdStr, ExitCode, Output }, index) => {
    const command = [commands[index], ...commands].find((each) => each !== undefined && oneLine.get(each) === CmdStr)
    return { command: command ?? CmdStr, output: Output, exitCode: ExitCode }
  })
  return { kind: step.kind, exchanges }
}
