import type { WrittenField } from '../../cue/outline.js'
import type { Diagnostic, Position } from '../../diagnostics/diagnostic.js'
import { suggest } from '../../diagnostics/suggest.js'
import type { StepDirective } from '../prose/directives.js'
import type { StepFields } from './variants.js'

/** One run of a step. */
export interface StepTurn {
  readonly step: StepFields
  /** The step's name, with a number from its second run on. */
  readonly name: string
  readonly directive?: StepDirective
}

export interface Ordering {
  /** The steps of this variant, in the order of CUE's export. */
  readonly steps: readonly StepFields[]
  /** The names of all the script's steps, in any variant. */
  readonly declared: readonly string[]
  readonly written: readonly WrittenField[]
  readonly directives: readonly StepDirective[]
  readonly endOfProse: Position
}

/** Puts the steps in the order in which they run, and adds to `faults` wherever the prose does not fit the script. */
export function orderSteps(ordering: Ordering, faults: Diagnostic[]): StepTurn[] {
  const shown = shownTurns(ordering, faults)
  const first = shown.filter(({ step, name }) => name === step.name)
  const isShown = new Set(first.map(({ name }) => name))
  const byName = new Map(ordering.steps.map((step) => [step.name, step]))
  const written = ordering.written.filter(({ name }) => byName.has(name))
  const isWritten = new Set(written.map(({ name }) => name))
  const computed = ordering.steps.filter(({ name }) => !isWritten.has(name))

  // A step that a comprehension makes has no place in the source to be held to.
  const fixed = written.filter(({ name, generated }) => !generated && isShown.has(name)).map(({ name }) => name)
  const isFixed = new Set(fixed)
  for (const [index, { name, directive }] of first.filter(({ name }) => isFixed.has(name)).entries()) {
    const message = `step "${name}" is out of order: the script has "${fixed[index]}" here. Reorder one of them.`
    if (name !== fixed[index]) faults.push({ code: 'script', at: directive!.at, message })
  }
  for (const { name } of [...written, ...computed]) {
    if (isShown.has(name) || byName.get(name)!.fields.InformationOnly) continue
    const message = `step "${name}" is not in the prose. Add a directive for it, or set InformationOnly: true.`
    faults.push({ code: 'script', at: ordering.endOfProse, message })
  }

  // A hidden step runs straight after the shown one before it, else straight before the next, else last.
  const [before, after] = [new Map<string, StepTurn[]>(), new Map<string, StepTurn[]>()]
  const last: StepTurn[] = []
  const place = (names: readonly { name: string; followsComputed?: boolean }[], opening?: StepTurn[]): void => {
    let waiting: StepTurn[] = []
    let anchor = opening
    for (const { name, followsComputed } of names) {
      if (followsComputed) anchor = undefined
      if (isShown.has(name)) {
        anchor = []
        before.set(name, waiting)
        after.set(name, anchor)
        waiting = []
      } else (anchor ?? waiting).push({ step: byName.get(name)!, name })
    }
    last.push(...waiting)
  }
  const opening: StepTurn[] = []
  place(written, opening)
  place(computed)
  const around = (turn: StepTurn): StepTurn[] => [
    ...(before.get(turn.name) ?? []),
    turn,
    ...(after.get(turn.name) ?? []),
  ]
  return [...opening, ...shown.flatMap(around), ...last]
}

function shownTurns({ steps, declared, directives }: Ordering, faults: Diagnostic[]): StepTurn[] {
  const byName = new Map(steps.map((step) => [step.name.normalize(), step]))
  const counts = new Map<StepFields, number>()
  return directives.flatMap((directive) => {
    const refuse = (message: string): [] => {
      faults.push({ code: 'script', at: directive.at, message })
      return []
    }
    const wanted = directive.name.normalize()
    const step = byName.get(wanted)
    if (!step && declared.some((name) => name.normalize() === wanted))
      return refuse(`Only leaves step "${wanted}" out of a page that shows it. Put it inside <!-- if: … -->.`)
    if (!step) return refuse(`unknown step "${wanted}". ${suggest(wanted, declared, 'The script has no steps.')}`)
    const count = (counts.get(step) ?? 0) + 1
    counts.set(step, count)
    if (count > 1 && !step.fields.Repeatable)
      return refuse(`step "${wanted}" is named twice. Remove this directive, or set Repeatable: true.`)
    return { step, name: count > 1 ? `${step.name} (${count})` : step.name, directive }
  })
}
