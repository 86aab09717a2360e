// The edit that changes nothing: the block shows what the file must already hold.
import { widthOf } from './code/indentation.js'
import { isBlank, scan } from './code/scan.js'
import { dotsIn } from './dots.js'
import { EditFailure, excerpt, firstDifference, quoted } from './failure.js'
import type { EditedFile } from './file.js'

interface Shown {
  readonly index: number
  readonly text: string
  readonly width: number
}

export function check(block: readonly string[], file: EditedFile): string {
  const runs = runsBetweenDots(block, file)
  if (!runs.length)
    throw new EditFailure(`the block shows no line of ${file.name}, so this check cannot fail. Show one, or skip it.`)
  const held = file.lines.flatMap((line, index) => (isBlank(line) ? [] : [shown(line.text, index)]))
  let from = 0
  for (const run of runs) {
    const start = findRun(run, held, from)
    if (start === undefined) throw mismatch(run, held, file)
    from = start + run.length
  }
  return file.text
}

function shown(text: string, index: number): Shown {
  return { index, text: text.trim(), width: widthOf(text) }
}

function runsBetweenDots(block: readonly string[], { syntax }: EditedFile): Shown[][] {
  const dots = dotsIn(scan(block, syntax), syntax)
  const runs: Shown[][] = [[]]
  for (const [index, text] of block.entries()) {
    if (dots.has(index)) runs.push([])
    else if (text.trim()) runs.at(-1)!.push(shown(text, index))
  }
  return runs.filter((run) => run.length)
}

function findRun(run: readonly Shown[], held: readonly Shown[], from: number): number | undefined {
  for (let start = from; start + run.length <= held.length; start++)
    if (run.every((_, offset) => agrees(run, held, start, offset))) return start
  return undefined
}

/** The run as a whole may be indented differently from the file. */
function agrees(run: readonly Shown[], held: readonly Shown[], start: number, offset: number): boolean {
  const [wanted, line] = [run[offset]!, held[start + offset]]
  return wanted.text === line?.text && line.width - wanted.width === held[start]!.width - run[0]!.width
}

function mismatch(run: readonly Shown[], held: readonly Shown[], file: EditedFile): EditFailure {
  const failure = (problem: string, { index }: Shown, at: number): EditFailure =>
    new EditFailure(
      `${file.name} ${problem}. Make the block show what the file holds, or mend the step that wrote it.`,
      {
        line: index,
        detail: excerpt(file, [at]),
      },
    )
  const early = findRun(run, held, 0)
  if (early !== undefined)
    return failure(`has ${quoted(run[0]!.text)}, but not after the lines above it`, run[0]!, held[early]!.index)
  const texts = run.map(({ text }) => text)
  const { index, at } = firstDifference(file, texts, (text) => text.trim())
  if (index >= 0) return failure(`does not have ${quoted(texts[index]!)} where the block shows it`, run[index]!, at)
  const start = held.findIndex((line) => line.index === at)
  const offset = run.findIndex((_, candidate) => !agrees(run, held, start, candidate))
  return failure(`indents ${quoted(texts[offset]!)} differently`, run[offset]!, held[start + offset]!.index)
}
