// The shape of preguide's out/gen_out.cue and gen_guide_structures.cue.
import { printFields } from '../cue/print.js'
import type { Guide, Renderer, Step } from '../model/guide.js'
import { exchangesOf, type Transcript } from '../transcript/transcript.js'
import type { Page } from './page.js'

/** What only a run knows. Pages rendered from snapshots go without. */
export interface RunFacts {
  readonly hash: string
  readonly presteps: readonly { readonly Version: string; readonly Variables: readonly string[] }[]
}

export function printOutputFields({ guide, transcripts, oneLine }: Page, facts?: RunFacts): string {
  const { Delims, Presteps, ...structure } = structureOf(facts ? asPreguideHas(guide) : guide)
  const steps = guide.steps.map((step, index) => [step.name, stepOf(step, index, transcripts[index], oneLine)] as const)
  return printFields({
    Presteps: Presteps?.map((prestep, index) => ({
      ...prestep,
      Version: '',
      Variables: [],
      ...facts?.presteps[index],
    })),
    ...structure,
    FilenameComment: (facts && guide.filenameComment) || undefined,
    Steps: new Map(steps),
    Hash: facts?.hash ?? '',
    Delims,
  })
}

export function printOutputPackage(page: Page, facts: RunFacts): string {
  return `package out\n\n${printOutputFields(page, facts)}`
}

export function printStructures(guides: readonly Guide[], packageName: string): string {
  const byName = new Map<string, object>()
  for (const guide of guides.toSorted((a, b) => (a.name < b.name ? 1 : -1))) {
    const isProseOnly = !guide.steps.length && !guide.scenarios.length
    const absent = isProseOnly ? { Terminals: undefined, Scenarios: undefined } : {}
    byName.set(guide.name, { ...structureOf(asPreguideHas(guide)), ...absent })
  }
  return `package ${packageName}\n\n${printFields(byName)}\n`
}

/** preguide holds a prestep's arguments in maps, and so writes their fields sorted. */
function asPreguideHas(guide: Guide): Guide {
  return { ...guide, presteps: guide.presteps.map((prestep) => ({ ...prestep, args: withSortedFields(prestep.args) })) }
}

function withSortedFields(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withSortedFields)
  if (value === null || typeof value !== 'object') return value
  const fields = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))
  return new Map(fields.map(([name, inner]) => [name, withSortedFields(inner)]))
}

function structureOf(guide: Guide): Record<string, unknown> & { Presteps?: object[] } {
  const { delims, presteps, terminals, scenarios, networks, env } = guide
  return {
    Delims: delims,
    Presteps: presteps.length
      ? presteps.map(({ package: Package, path, args }) => ({ Package, Path: path, Args: args }))
      : undefined,
    Terminals: terminals.map(({ name, description, images }) => ({
      Name: name,
      Description: description,
      Scenarios: new Map(Object.entries(images).map(([scenario, Image]) => [scenario, { Image }])),
    })),
    Scenarios: scenarios.map(({ name, description }) => ({ Name: name, Description: description })),
    Networks: networks,
    Env: env,
  }
}

function stepOf(step: Step, Order: number, transcript: Transcript | undefined, oneLine: Page['oneLine']): object {
  const StepType = step.kind === 'upload' ? 2 : 1
  const InformationOnly = step.informationOnly || undefined
  const head = { StepType, InformationOnly, Name: step.name, Order, Terminal: step.terminal }
  if (step.kind === 'upload') {
    const Before = transcript?.kind === 'upload' ? transcript.before : undefined
    const Renderer = rendererOf(step.renderer)
    return { ...head, Language: step.language, Renderer, Source: step.source, Target: step.target, Before }
  }
  const Stmts = exchangesOf(transcript).map(({ command, exitCode, output }, index) => {
    const statement = step.kind === 'command' ? step.statements[index] : undefined
    return {
      Negated: statement?.negated || undefined,
      CmdStr: oneLine.get(command) ?? command,
      ExitCode: exitCode,
      Output: output,
      RandomReplace: statement?.randomReplace?.text,
      DoNotTrim: statement?.randomReplace?.trim === false || undefined,
    }
  })
  return { ...head, Stmts }
}

function rendererOf(renderer: Renderer): object {
  if (renderer.kind === 'lineRanges') return { RendererType: 2, Ellipsis: renderer.ellipsis, Lines: renderer.lines }
  return renderer.kind === 'diff' ? { RendererType: 3, Pre: renderer.pre } : { RendererType: 1 }
}
