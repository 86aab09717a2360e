import { splitAll } from '../../bash/split.js'
import { binaryAsBase64 } from '../../cue/bytes.js'
import { collecting, type Diagnostic, throwAny } from '../../diagnostics/diagnostic.js'
import type { Guide, Part } from '../../model/guide.js'
import { settingsOf } from '../../model/options/settings.js'
import type { Project } from '../../model/project.js'
import type { Variant } from '../prose/conditions.js'
import { type ProsePiece, showAsText } from '../prose/directives.js'
import { piecesIn, type ProseFile, stringAt } from '../prose/prose.js'
import { resolveChecks, settingsIn } from './around-steps.js'
import { inSourceOrder, type Script } from './evaluate.js'
import { orderSteps, type StepTurn } from './order.js'
import { narrow, OUTERMOST } from './output-rules.js'
import type { RawScript } from './shape/raw-script.js'
import { resolveSteps, type StepsContext } from './steps/steps.js'
import { resolveTerminals } from './terminals.js'
import { stepIn } from './variants.js'
import { SCRIPT_WORDING } from './wording.js'

export interface Resolving {
  readonly name: string
  readonly script: Script
  readonly prose: ProseFile
  readonly snapshotFile?: string
  readonly project: Project
  readonly notices: readonly Diagnostic[]
  /** Receives each file that a step names. */
  readonly files: Set<string>
}

/** Joins a script and a prose file into the guide that one scenario and language see. */
export async function resolveGuide(
  variant: Variant,
  { name, script, prose, snapshotFile, project, notices, files }: Resolving,
): Promise<Guide> {
  const { raw, outline, dir } = script
  const { scenario, language } = variant
  const faults: Diagnostic[] = []
  const delims = raw.Delims ?? ['{{', '}}']
  const pieces = piecesIn(prose, variant, delims, faults)
  const declared = Object.entries(raw.Steps ?? {})
  const present = declared.flatMap(([key, step]) => stepIn(variant, key, step, script) ?? [])
  const ordering = {
    steps: present,
    declared: declared.map(([key]) => key),
    written: outline.fieldsOf('Steps'),
    directives: pieces.filter((piece) => piece.kind === 'step'),
    endOfProse: prose.position(prose.text.length),
  }
  const turns = orderSteps(ordering, faults)
  const parts = partsOf(pieces, turns, raw, variant, faults)

  const rules = { outline, options: project }
  const outer = collecting(faults, () => {
    const scope = narrow(OUTERMOST, raw, (field) => [field], rules)
    if (scenario === null) return scope
    return narrow(scope, raw.Scenarios![scenario]!, (field) => ['Scenarios', scenario, field], rules)
  })
  const terminals = resolveTerminals(script, scenario)
  const context: StepsContext = {
    ...rules,
    guide: name,
    dir,
    files,
    terminals,
    scope: outer ?? OUTERMOST,
    split: async (texts) => {
      const slot = `statements ${prose.file} ${scenario}`
      const splits = await project.store.remember(slot, JSON.stringify(texts), () => splitAll(texts))
      return new Map(texts.map((text, index) => [text, splits[index]!]))
    },
  }
  const steps = await resolveSteps(turns, context, faults)
  const checks = resolveChecks(script, context.scope.timeout)
  const ownSettings = await settingsIn(script, files, faults)
  const names = new Set<string>()
  for (const each of [...steps, ...checks.map(({ name, statement }) => ({ name, at: statement.at }))]) {
    if (names.has(each.name))
      faults.push({ code: 'script', at: each.at, message: `two tests are named "${each.name}". Rename one.` })
    names.add(each.name)
  }
  throwAny(faults)

  return {
    id: `${prose.file} ${scenario}`,
    pages: [],
    name,
    origin: 'script',
    snapshotFile,
    wording: SCRIPT_WORDING,
    settings: settingsOf(project.root, project, ownSettings),
    timeout: context.scope.timeout,
    notices,
    dir,
    language,
    scenario,
    prose: { file: prose.file, header: prose.frontMatter.header, frontMatter: prose.frontMatter.data, parts },
    steps,
    checks,
    terminals,
    scenarios: inSourceOrder(script, 'Scenarios', raw.Scenarios).map(([key, { Description = '', Env = [] }]) => ({
      name: key,
      description: Description,
      env: Env,
    })),
    languages: variant.languages,
    presteps: (raw.Presteps ?? []).map(({ Package, Path = '/', Args }, index) => ({
      package: Package,
      path: Path,
      args: binaryAsBase64(Args ?? null) ?? undefined,
      at: outline.position(['Presteps', index]),
    })),
    env: raw.Env ?? [],
    networks: raw.Networks ?? [],
    inputs: raw.Inputs ?? [],
    delims,
    filenameComment: raw.FilenameComment ?? false,
  }
}

function partsOf(
  pieces: readonly ProsePiece[],
  turns: readonly StepTurn[],
  { Defs, Presteps = [], Delims = ['{{', '}}'] }: RawScript,
  { language, scenario }: Variant,
  faults: Diagnostic[],
): Part[] {
  const indexes = new Map<ProsePiece | undefined, number>(turns.map(({ directive }, index) => [directive, index]))
  const defs = { PREGUIDE_LANGUAGE: language, PREGUIDE_SCENARIO: scenario ?? '', ...(Defs as object) }
  return pieces.flatMap((piece): Part | [] => {
    if (piece.kind === 'step')
      return { kind: 'step', index: indexes.get(piece) ?? -1, decorators: piece.decorators, at: piece.at }
    if (piece.kind === 'outref') return { ...piece, kind: 'outref' }
    if (piece.kind !== 'ref') return piece as Part
    const [name = ''] = piece.path
    // Which variables the presteps give is known only when they have run.
    if (Presteps.length && piece.path.length === 1 && /^[A-Z][A-Z\d_]*$/.test(name) && !Object.hasOwn(defs, name))
      return { kind: 'ref', text: `${Delims[0]}.${name}${Delims[1]}` }
    const text = collecting(faults, () => stringAt(defs, piece.path, 'Defs', piece.at, showAsText(Delims)))
    return text === undefined ? [] : { kind: 'ref', text }
  })
}
