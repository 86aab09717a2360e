// Why a block is not run or not checked, though it looks like commands or output.
import { scriptLines } from '../../bash/script-lines.js'
import type { PageStyle } from '../../model/options/page-style.js'
import type { Block } from '../markups/markup.js'
import { promptOf } from '../session/prompts.js'
import { type BlockStatement, readSession } from '../session/statements.js'
import { openPlaceholder } from './commands.js'
import type { Form } from './form.js'

export interface Skipped {
  readonly reason: string
  readonly isOnPurpose: boolean
  /** Set if the page is broken there, so that to skip the block is no remedy. */
  readonly isMistake?: boolean
  /** Under what to list it with others, where their reasons differ only in a name. */
  readonly group?: string
  /** That of `skip`, if one has matched. */
  readonly pattern?: RegExp
}

export const ASKED: Skipped = { reason: 'it has the word skip', isOnPurpose: true }

/** The block need not be readable: up to its first prompt, every line is taken for a command. */
export function skippedByPattern(block: Block, form: Form | undefined, style: PageStyle): Skipped | undefined {
  if (!form || !style.skip.length) return undefined
  const { lines } = block
  const start = form.kind === 'script' ? -1 : lines.findIndex((line) => promptOf(line, style.prompts))
  const statements =
    start < 0
      ? scriptLines(lines)
      : [...scriptLines(lines.slice(0, start)), ...readSession(lines, start, style.prompts)]
  const pattern = style.skip.find((each) => statements.some(({ command }) => each.test(command.trimStart())))
  return pattern && { reason: `matches ${String(pattern)}`, isOnPurpose: true, pattern }
}

export function skippedForPlaceholder(statements: readonly BlockStatement[], style: PageStyle): Skipped | undefined {
  const placeholder = style.isPlainGlob ? undefined : openPlaceholder(statements, style)
  if (!placeholder) return undefined
  const remedy = 'give it a value in replace'
  return {
    reason: `${placeholder} is a placeholder: ${remedy}`,
    group: `has a placeholder: ${remedy}`,
    isOnPurpose: false,
  }
}

export function insideOpenFence({ at }: Block): Skipped {
  const reason = `the fence of line ${at.line} is not closed, and takes this for its text: close it, or if it is to show this, make its marks longer`
  return { reason, group: 'inside a fence that is not closed', isOnPurpose: false, isMistake: true }
}

/** For a block of output that is compared with nothing. */
export function uncheckedOutput({ holder, mayRun }: Block, { isPlainGlob }: PageStyle): Skipped {
  const because = (reason: string): Skipped => ({ reason, isOnPurpose: false })
  if (holder && !mayRun) return because(`output in ${holder}: only fences and indented blocks are checked`)
  if (isPlainGlob) return because('an output fence: name the page in an entry of markdown, and not by a plain glob')
  return because('output that belongs to no command: put it straight after commands that show none of their own')
}
