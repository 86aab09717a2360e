// preguide's syntax changed several times. A guide in one of the older forms is shown the form of today.
import { type Diagnostic, diagnosticsOf, GuideError } from '../../../diagnostics/diagnostic.js'
import type { ProseFile } from '../../prose/prose.js'
import type { Violation } from './validate.js'

type Struct = Record<string, unknown>

const OLDER = "is preguide's older syntax."

const DEFINITIONS = new Map([
  ['#CommandFile', 'preguide.#Command & {Path: "…"}'],
  ['#UploadFile', 'preguide.#Upload & {Target: "…", Path: "…"}'],
  ['#StepTypeCommandFile', 'preguide.#Command & {Path: "…"}'],
  ['#StepTypeUploadFile', 'preguide.#Upload & {Target: "…", Path: "…"}'],
  ['#GenConfig', 'preguide.#PrestepServiceConfig'],
])

const isStruct = (value: unknown): value is Struct => !!value && typeof value === 'object' && !Array.isArray(value)

/** The fields of a script that are in an older form. None of them is valid today. */
export function olderFields(script: Struct): Violation[] {
  const steps = Object.entries(isStruct(script.Steps) ? script.Steps : {})
  const found = steps.flatMap(([name, step]) => (isStruct(step) ? olderFieldsOfStep(name, step) : []))
  if (script.PreStep !== undefined)
    found.push({ path: ['PreStep'], message: `PreStep ${OLDER} Write a list, as in Presteps: [{Package: "…"}].` })
  return found
}

function olderFieldsOfStep(name: string, step: Struct): Violation[] {
  const path = ['Steps', name]
  const label = /^[A-Za-z]\w*$/.test(name) ? name : JSON.stringify(name)
  const found: Violation[] = []
  for (const [language, inner] of Object.entries(step)) {
    if (!/^[a-z]{2}$/.test(language) || !isStruct(inner)) continue
    const form = inner.Target === undefined ? '#Command & {Stmts: "…"}' : '#Upload & {Target: "…", Source: "…"}'
    const remedy =
      language === 'en'
        ? `Leave out "en:", as in Steps: ${label}: preguide.${form}.`
        : `Put what differs under For, as in Steps: ${label}: For: ${language}: {…}.`
    found.push({ path: [...path, language], message: `a step for each language ${OLDER} ${remedy}` })
  }
  if (step.StepType === 1 && step.Source !== undefined && step.Target === undefined) {
    const form = Array.isArray(step.Source) ? '[{Cmd: "…"}]' : '"…"'
    const message = `Source in a command ${OLDER} Write Steps: ${label}: preguide.#Command & {Stmts: ${form}}.`
    found.push({ path: [...path, 'Source'], message })
  }
  for (const [index, statement] of (Array.isArray(step.Stmts) ? step.Stmts : []).entries()) {
    if (!isStruct(statement) || statement.Source === undefined) continue
    const message = `Source in a statement ${OLDER} Write Stmts: [{Cmd: "…"}].`
    found.push({ path: [...path, 'Stmts', String(index), 'Source'], message })
  }
  return found
}

/** The same error, with the right remedy wherever it is about a definition that preguide once had. */
export function withOlderDefinitions(error: unknown): GuideError {
  return new GuideError(
    diagnosticsOf(error).map((diagnostic) => {
      const name = /undefined field: "?(#\w+)/.exec(diagnostic.message)?.[1] ?? ''
      const form = DEFINITIONS.get(name)
      return form ? { ...diagnostic, message: `${name} ${OLDER} Write ${form}.` } : diagnostic
    }),
  )
}

/** Directives that are written as comments. They are valid prose, so they are of interest only beside a fault. */
export function olderDirectives({ text, position }: ProseFile, [left, right] = ['{{', '}}']): Diagnostic[] {
  return [...text.matchAll(/<!--\s*(step|ref|outref):\s*([\w.-]+?)\s*-->/g)].flatMap(({ 1: kind, 2: name, index }) => {
    const words = (kind === 'step' ? [name!] : name!.split('.')).map((word) => `"${word}"`).join(' ')
    if (text.includes(`${kind} ${words}`)) return []
    const message = `a directive in a comment ${OLDER} Write ${left} ${kind} ${words} ${right}.`
    return { code: 'script', at: position(index), message }
  })
}
