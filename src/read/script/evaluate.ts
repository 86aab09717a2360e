import { isDeepStrictEqual } from 'node:util'
import type { SchemaObject } from 'ajv'
import type { Dependencies } from '../../cue/dependencies.js'
import type { CuePackage } from '../../cue/load.js'
import type { Outline } from '../../cue/outline.js'
import { openPackage } from '../../cue/program/open.js'
import type { SourceFile } from '../../cue/source-file.js'
import { throwAny } from '../../diagnostics/diagnostic.js'
import type { Project } from '../../model/project.js'
import { scriptFilesAmong } from './package-clause.js'
import { slotOf } from './remembered.js'
import { olderFields, withOlderDefinitions } from './shape/older-syntax.js'
import type { RawScript } from './shape/raw-script.js'
import { SCRIPT_SCHEMA } from './shape/schema.js'
import { validatorFor, type Violation, violations } from './shape/validate.js'

export interface Script {
  readonly dir: string
  readonly raw: RawScript
  readonly outline: Outline
}

const REFUSED_VALUE = /not allowed|alternatives|mismatched types|conflicting|incomplete|incompatible|required/

export async function evaluateScript(
  dir: string,
  files: readonly string[],
  project: Project,
  dependencies?: Dependencies,
): Promise<Script> {
  const { members } = scriptFilesAmong(files)
  const script = await openPackage(project.cue, dir, members, { tags: project.tags, dependencies, extra: fillNames })
  const raw = await project.store.remember(slotOf(dir), script.source, () => evaluateValid(script, SCRIPT_SCHEMA))
  return { dir, raw, outline: script.outline }
}

export async function evaluateValid(cue: CuePackage, schema: SchemaObject): Promise<Record<string, unknown>> {
  const check = async (value: Record<string, unknown>): Promise<void> => {
    const older = schema === SCRIPT_SCHEMA ? olderFields(value) : []
    const isNew = ({ path }: Violation): boolean => !older.some((each) => isDeepStrictEqual(each.path, path))
    const found = [...older, ...(await violations(schema, value)).filter(isNew)]
    throwAny(found.map(({ path, message }) => ({ code: 'script', at: cue.outline.position(path), message })))
  }
  const evaluating = cue.evaluate().catch(async (error: Error) => {
    // When one of preguide's definitions refuses a value, the schema says why far better than CUE does.
    const lenient = REFUSED_VALUE.test(error.message) ? await cue.evaluateOpen() : undefined
    if (lenient) await check(lenient)
    throw withOlderDefinitions(error)
  })
  // The evaluator has its own process, so the schema is compiled meanwhile.
  const [value] = await Promise.all([evaluating, validatorFor(schema)])
  await check(value)
  return value
}

/** Lets a script refer to the `Name` of a step, scenario or terminal. It slows evaluation, so it is added on demand. */
function fillNames(files: readonly SourceFile[]): string {
  if (!files.some(({ text }) => /\bName\b(?!:)/.test(text))) return ''
  return ['Steps', 'Scenarios', 'Terminals'].map((field) => `${field}?: [N__=string]: Name: N__`).join('\n')
}

/** The entries of a top-level struct in source order, which a JavaScript object loses for names like "1". */
export function inSourceOrder<T>({ outline }: Script, field: string, values: Record<string, T> = {}): [string, T][] {
  const written = outline.fieldsOf(field).map(({ name }) => name)
  const rank = (name: string): number => (written.includes(name) ? written.indexOf(name) : written.length)
  return Object.entries(values).sort(([a], [b]) => rank(a) - rank(b))
}

export function scenarioNames(script: Script): string[] {
  return inSourceOrder(script, 'Scenarios', script.raw.Scenarios).map(([name]) => name)
}
