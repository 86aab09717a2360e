import { posix, resolve } from 'node:path'
import { fault, type Position } from '../../../diagnostics/diagnostic.js'
import { LIMITS, mebibytes } from '../../../files/limits.js'
import { readBytes, textIn } from '../../../files/text.js'
import type { Renderer, Step, StepBase, UploadStep } from '../../../model/guide.js'
import { checkRanges } from '../../prose/decorators.js'
import type { RawRenderer } from '../shape/raw-script.js'
import type { StepFields } from '../variants.js'
import type { StepContext } from './command.js'

export function uploadOf(
  { name, fields, at }: StepFields,
  earlier: readonly Step[],
  { dir, files }: StepContext,
): Omit<UploadStep, keyof StepBase | 'recordsBefore'> {
  const { Target, Source, Path, Language, Mode, Renderer = {} } = fields
  if (Target === undefined) throw fault('script', at(), `upload "${name}" has no Target. Add the path to write to.`)
  if ((Source === undefined) === (Path === undefined))
    throw fault('script', at(), `upload "${name}" needs Source or Path. Give one of them.`)
  if (Buffer.byteLength(Source ?? '') > LIMITS.uploadBytes) {
    const message = `upload "${name}" is over the limit of ${mebibytes(LIMITS.uploadBytes)}. Make it smaller.`
    throw fault('script', at(), message)
  }
  let bytes: Buffer | undefined
  if (Path !== undefined) {
    files.add(resolve(dir, Path))
    bytes = readBytes(resolve(dir, Path), LIMITS.uploadBytes, at('Path'))
  }
  const source = bytes ? (textIn(bytes) ?? `(${bytes.length} bytes, not text)`) : Source!
  const history = earlier.flatMap((step) =>
    step.kind === 'upload' && posix.normalize(step.target) === posix.normalize(Target) ? step.source : [],
  )
  return {
    kind: 'upload',
    target: Target,
    source,
    bytes: bytes?.toString('base64'),
    language: Language ?? languageOf(Target),
    mode: Mode === undefined ? undefined : parseInt(Mode, 8),
    renderer: rendererOf(Renderer, source, history, at('Renderer')),
  }
}

export function languageOf(path: string): string {
  return posix.basename(path).match(/\.([^.]*)$/)?.[1] ?? ''
}

function rendererOf(raw: RawRenderer, source: string, history: readonly string[], at: Position): Renderer {
  const { Lines, Pre, Ellipsis = '...', RendererType = Lines ? 2 : Pre === undefined ? 1 : 3 } = raw
  if ((RendererType === 2) !== (Lines !== undefined) || (RendererType === 3) !== (Pre !== undefined)) {
    const message = '#RenderLineRanges takes Lines, and #RenderDiff takes Pre. Give the one that this renderer needs.'
    throw fault('script', at, message)
  }
  if (Lines) {
    checkRanges(Lines, source.split('\n').length, at)
    return { kind: 'lineRanges', lines: Lines, ellipsis: Ellipsis }
  }
  if (Pre === undefined) return { kind: 'full' }
  const pre = typeof Pre === 'string' ? Pre : history.at(Pre)
  if (pre === undefined) {
    const message = `Pre is ${Pre}, but this target has ${history.length} earlier uploads. Give the earlier text.`
    throw fault('script', at, message)
  }
  return { kind: 'diff', pre }
}
