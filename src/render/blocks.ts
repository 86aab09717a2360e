import { diffArrays } from 'diff/lib/diff/array.js'
import { fault } from '../diagnostics/diagnostic.js'
import { linesOf, withoutFinalNewline } from '../files/text.js'
import type { Comments, Part, Step, UploadStep } from '../model/guide.js'
import { exchangesOf, type Transcript } from '../transcript/transcript.js'
import { decorate, linesFrom, type ShownLine } from './decorate.js'

/** A step as a page shows it, whatever the format. */
export type StepBlock = CommandBlock | UploadBlock

export interface CommandBlock {
  readonly kind: 'command'
  readonly title?: string
  readonly exchanges: readonly ShownExchange[]
}

export interface ShownExchange {
  /** The command of an interrupt is empty. */
  readonly command: string
  readonly output: string
  readonly comments?: Comments
}

export interface UploadBlock {
  readonly kind: 'upload'
  readonly title?: string
  readonly upload: UploadStep
  readonly view: 'whole' | 'part' | 'diff'
  readonly lines: readonly ShownLine[]
}

type Directive = Extract<Part, { kind: 'step' }>

/** Past this many changed lines, a diff shows the file as wholly replaced. */
const MOST_EDITS = 5000

export function blockOf(
  step: Step,
  transcript: Transcript | undefined,
  { decorators, at }: Directive,
  oneLine: ReadonlyMap<string, string>,
): StepBlock {
  const bodies =
    step.kind === 'upload'
      ? [uploadLines(step, transcript)]
      : exchangesOf(transcript).map(({ output }) => linesFrom(output))
  const shown = bodies.map((lines) => decorate(lines, decorators))
  const between = decorators.find((decorator) => decorator.name === 'between')
  if (between && bodies.length && shown.every(({ missed }) => missed)) {
    const message = `no lines of step "${step.name}" run from /${between.from}/ to /${between.to}/. Mend the patterns.`
    throw fault('prose', at, message)
  }

  if (step.kind === 'upload') return uploadBlock(step, shown[0]!.lines)
  if (step.kind === 'command' && step.shows) {
    const source = withoutFinalNewline(exchangesOf(transcript)[0]?.output ?? '')
    const { path: target, language } = step.shows
    const file = { target, source, language, renderer: { kind: 'full' }, recordsBefore: false } as const
    return uploadBlock({ ...step, ...file, kind: 'upload' }, shown[0]?.lines ?? [])
  }
  const isHidden = decorators.some(({ name }) => name === 'hideOutput')
  const commands =
    step.kind === 'command' ? step.statements.map(({ command }) => oneLine.get(command) ?? command) : ['']
  const exchanges = commands.map((command, index) => {
    const lines = shown[index]?.lines ?? []
    const output = lines.some(isGap)
      ? lines.map(({ text }) => `${text}\n`).join('')
      : exchangesOf(transcript)[index]?.output
    return { command, output: isHidden ? '' : (output ?? '') }
  })
  return { kind: 'command', exchanges }
}

function uploadBlock(upload: UploadStep, lines: readonly ShownLine[]): UploadBlock {
  const { recordsBefore, renderer } = upload
  if (recordsBefore || renderer.kind === 'diff') return { kind: 'upload', upload, view: 'diff', lines }
  return { kind: 'upload', upload, view: lines.some(isGap) || renderer.kind !== 'full' ? 'part' : 'whole', lines }
}

/** preguide shows an ellipsis both after one range and before the next. Our own formats show one. */
export function withSingleGaps(lines: readonly ShownLine[]): ShownLine[] {
  return lines.filter((line, index) => !isGap(line) || !isGap(lines[index - 1]))
}

function isGap(line: ShownLine | undefined): boolean {
  return line?.kind === 'gap'
}

function uploadLines({ source, renderer, recordsBefore }: UploadStep, transcript: Transcript | undefined): ShownLine[] {
  if (recordsBefore) {
    const before = (transcript?.kind === 'upload' ? transcript.before : undefined) ?? source
    // An upload writes one newline more than its source holds, and that is no change.
    return difference(before.replace(/\n\n$/, '\n'), source)
  }
  if (renderer.kind === 'diff') return difference(renderer.pre, source)
  if (renderer.kind === 'full') return linesFrom(source)
  const all = source.split('\n')
  const gap: ShownLine = { kind: 'gap', text: renderer.ellipsis }
  return renderer.lines.flatMap(([from, to]) => [
    ...(from > 1 ? [gap] : []),
    ...all.slice(from - 1, to).map((text): ShownLine => ({ kind: 'same', text })),
    ...(to < all.length ? [gap] : []),
  ])
}

function difference(before: string, after: string): ShownLine[] {
  const [old, now] = [linesOf(before), linesOf(after)]
  const changes = diffArrays(old, now, { maxEditLength: MOST_EDITS }) ?? [
    { value: old, added: false, removed: true },
    { value: now, added: true, removed: false },
  ]
  return changes.flatMap(({ value, added, removed }) =>
    value.map((text): ShownLine => ({ kind: added ? 'added' : removed ? 'removed' : 'same', text })),
  )
}
