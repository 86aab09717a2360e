// Adds to a block what its target or its guide asks for: a title, the script's comments, and the name of its file.
import type { Guide, Step, UploadStep } from '../model/guide.js'
import type { Layout } from '../model/options/page-names.js'
import type { ShownExchange, StepBlock } from './blocks.js'

const STYLES: [languages: string, open: string, close?: string][] = [
  [
    'go go.mod mod go.work work cue c h cc cpp hpp cs java kt kotlin scala swift rs rust zig dart php proto groovy gradle',
    '//',
  ],
  ['js mjs cjs jsx javascript ts mts cts tsx typescript json jsonc json5 scss less', '//'],
  ['md markdown html htm xml svg vue svelte', '<!--', ' -->'],
  ['css', '/*', ' */'],
  ['sql lua hs haskell elm', '--'],
  ['ini lisp el clj scm asm', ';'],
  ['tex erl', '%'],
]

export function captioned(block: StepBlock, step: Step, guide: Guide, { titles, comments }: Layout): StepBlock {
  const title = titles ? titleOf(block, step, guide) : undefined
  if (block.kind !== 'command' || step.kind !== 'command' || !comments) return { ...block, title }
  const exchanges = block.exchanges.map((exchange, at) => ({ ...exchange, comments: step.statements[at]?.comments }))
  return { ...block, title, exchanges }
}

function titleOf(block: StepBlock, step: Step, { terminals }: Guide): string | undefined {
  const terminal = terminals.length > 1 ? step.terminal : ''
  const label = block.kind === 'upload' ? block.upload.target : step.kind === 'interrupt' ? 'Ctrl-C' : ''
  return [terminal, label].filter(Boolean).join(' · ') || undefined
}

/**
 * An exchange with its comments around it.
 * @param typed gives the lines of a command, with its prompt.
 */
export function withComments(
  { command, output, comments }: ShownExchange,
  typed: (command: string) => string,
  printed: (output: string) => string = (text) => text,
): string {
  const { above = [], beside, below = [] } = comments ?? {}
  const linesOf = (lines: readonly string[]): string => lines.map((line) => `${line}\n`).join('')
  return linesOf(above) + typed(beside ? `${command} ${beside}` : command) + printed(output) + linesOf(below)
}

/** The upload's path as a comment in its language, if the guide asks for one. Most other languages use `#`. */
export function filenameComment({ filenameComment }: Guide, { language, target }: UploadStep): string | undefined {
  if (!filenameComment) return undefined
  const [, open = '#', close = ''] = STYLES.find(([names]) => names.split(' ').includes(language.toLowerCase())) ?? []
  return `${open} ${target}${close}`
}
