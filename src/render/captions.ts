// Adds to a block what its target asks for: a title, and the script's comments.
import type { Guide, Step } from '../model/guide.js'
import type { Layout } from '../model/options/page-names.js'
import type { Block, Exchange } from './blocks.js'

export function captioned(block: Block, step: Step, guide: Guide, { titles, comments }: Layout): Block {
  const title = titles ? titleOf(block, step, guide) : undefined
  if (block.kind !== 'command' || step.kind !== 'command' || !comments) return { ...block, title }
  const exchanges = block.exchanges.map((exchange, at) => ({ ...exchange, comments: step.statements[at]?.comments }))
  return { ...block, title, exchanges }
}

function titleOf(block: Block, step: Step, { terminals }: Guide): string | undefined {
  const terminal = terminals.length > 1 ? step.terminal : ''
  const label = block.kind === 'upload' ? block.upload.target : step.kind === 'interrupt' ? 'Ctrl-C' : ''
  return [terminal, label].filter(Boolean).join(' · ') || undefined
}

/**
 * An exchange with its comments around it.
 * @param typed gives the lines of a command, with its prompt.
 */
export function withComments(
  { command, output, comments }: Exchange,
  typed: (command: string) => string,
  printed: (output: string) => string = (text) => text,
): string {
  const { above = [], beside, below = [] } = comments ?? {}
  const linesOf = (lines: readonly string[]): string => lines.map((line) => `${line}\n`).join('')
  return linesOf(above) + typed(beside ? `${command} ${beside}` : command) + printed(output) + linesOf(below)
}
