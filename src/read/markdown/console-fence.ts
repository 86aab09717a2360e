import type { Code } from 'mdast'
import { fault } from '../../files/diagnostic.js'
import type { FenceOptions } from './fence-options.js'
import { continuationOf } from '../syntax/markdown-tree.js'
import type { Statement } from '../../model/guide.js'
import { parseShell } from '../syntax/shell-parser.js'

/** The statements of a `console` fence, each with the output shown under it. */
export async function statementsIn(
  fence: Code,
  options: FenceOptions,
  file: string,
  fileLines: readonly string[],
): Promise<Statement[]> {
  const { start, end } = fence.position!
  const prefix = continuationOf(fileLines[start.line - 1]!.slice(0, start.column - 1))
  const lines = fence.value.split('\n')
  const isClosed = end.line > start.line + lines.length
  const statements: Statement[] = []
  let index = lines.findIndex((line) => line.trim())
  while (index >= 0 && index < lines.length) {
    const at = { file, line: start.line + 1 + index, column: start.column }
    if (!lines[index]!.startsWith('$ '))
      throw fault(
        at,
        'this fence starts with output. Start it with "$ command", or add the word skip after its language.',
      )
    let command = lines[index++]!.slice(2)
    while (/^>( |$)/.test(lines[index] ?? '') && (await isIncomplete(command)))
      command += `\n${lines[index++]!.slice(2)}`
    const from = index
    while (index < lines.length && !lines[index]!.startsWith('$ ')) index++
    // Blank lines before the next prompt are layout, not output.
    let to = index
    while (to > from && !lines[to - 1]!.trim()) to--
    statements.push({
      command,
      negated: false,
      exitCodes: options.exit ? [0, options.exit] : [0],
      timeout: options.timeout,
      sanitisers: [],
      comparators: options.compare.map((name) => ({ name })),
      unstableLineOrder: options.unordered ?? false,
      expected: {
        lines: lines.slice(from, to),
        line: start.line + 1 + from,
        fence: [start.line, isClosed ? end.line : undefined],
        prefix,
      },
      at,
    })
  }
  return statements
}

async function isIncomplete(command: string): Promise<boolean> {
  if (/(?<!\\)(\\\\)*\\$/.test(command)) return true
  const parsed = await parseShell(command)
  return !Array.isArray(parsed) && parsed.incomplete
}
