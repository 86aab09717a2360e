import { withOwnCommand } from '../diagnostics/advice.js'
import { describePosition, type Diagnostic, type Position } from '../diagnostics/diagnostic.js'
import { attempt } from './attempt.js'
import { readText } from './text.js'

const FRAME_WIDTH = 120

/** The text in which faults are shown to an author, wherever they are shown. Paths are relative to `root`. */
export function report(diagnostics: readonly Diagnostic[], root: string): string {
  return diagnostics
    .map(({ at, message, detail }) =>
      [`${describePosition(at, root)}: ${withOwnCommand(message)}`, codeFrame(at), detail].filter(Boolean).join('\n'),
    )
    .join('\n\n')
}

function codeFrame({ file, line, column }: Position): string {
  const lines = attempt(() => readText(file).split('\n', line)) ?? []
  if (lines.length < line) return ''
  const from = Math.max(0, column - FRAME_WIDTH + 20)
  const visible = (number: number): string => lines[number - 1]!.slice(from, from + FRAME_WIDTH)
  const width = String(line).length
  const row = (mark: string, label: number | '', text: string): string =>
    `${mark} ${String(label).padStart(width)} | ${text}`.trimEnd()
  const indent = visible(line)
    .slice(0, column - 1 - from)
    .replace(/[^\t]/g, ' ')
  const before = line > 1 ? [row(' ', line - 1, visible(line - 1))] : []
  return [...before, row('>', line, visible(line)), row(' ', '', `${indent}^`)].join('\n')
}
