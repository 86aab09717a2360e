import type { FieldPath } from '../../cue/outline.js'
import { fault, type Position } from '../../diagnostics/diagnostic.js'
import { selects, type Variant } from '../prose/conditions.js'
import type { Script } from './evaluate.js'
import type { RawStep } from './shape/raw-script.js'

/** A step's fields in one variant, and where each is written. */
export interface StepFields {
  readonly name: string
  readonly fields: RawStep
  readonly path: (field?: keyof RawStep, ...rest: FieldPath) => FieldPath
  readonly at: (field?: keyof RawStep) => Position
}

/** The step as `For` makes it in this variant, or nothing when `Only` leaves it out. */
export function stepIn(variant: Variant, name: string, raw: RawStep, { outline }: Script): StepFields | undefined {
  const base = ['Steps', name]
  const only = raw.Only?.map((key, index) => selects(key, variant, outline.position([...base, 'Only', index])))
  const overrides = Object.entries(raw.For ?? {})
    .filter(([key]) => selects(key, variant, outline.position([...base, 'For', key])))
    .sort(([a], [b]) => Number(a.includes('/')) - Number(b.includes('/')))
  if (only && !only.includes(true)) return undefined

  const fields = { ...raw }
  const setBy = new Map<string, string>()
  const specific = overrides.find(([key]) => key.includes('/'))?.[1] ?? {}
  for (const [key, override] of overrides) {
    for (const field of Object.keys(override)) {
      if (setBy.has(field) && !(field in specific)) {
        const message = `both "${setBy.get(field)}" and "${key}" set ${field}. Settle it in For: "${variant.scenario}/${variant.language}".`
        throw fault('script', outline.position([...base, 'For', key, field]), message)
      }
      setBy.set(field, key)
    }
    // Text and a file are two ways to give the same thing, so one replaces the other.
    if (override.Source !== undefined || typeof override.Stmts === 'string') delete fields.Path
    if (override.Path !== undefined) delete fields.Source
    if (override.Path !== undefined && typeof fields.Stmts === 'string') delete fields.Stmts
    Object.assign(fields, override)
  }
  const path: StepFields['path'] = (field, ...rest) => {
    if (!field) return base
    return [...base, ...(setBy.has(field) ? ['For', setBy.get(field)!] : []), field, ...rest]
  }
  return { name, fields, path, at: (field) => outline.position(path(field)) }
}
