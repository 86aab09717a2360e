// Why a block is not run or not checked, though it looks like commands or output.
import type { PageStyle } from '../../model/options/page-style.js'
import type { Block } from '../markups/markup.js'
import type { BlockStatement } from '../session/statements.js'
import { openPlaceholder } from './commands.js'
import { placeOf, type Skipped, type Unread } from './items.js'

export const ASKED: Skipped = { reason: 'it has the word skip', isOnPurpose: true }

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

/**
 * For an include that was not expanded, in the prose or in a block.
 * @param mayBeStep whether the block could be a step, or the output of one.
 */
export function withUnexpandedInclude(
  block: Block,
  mayBeStep: boolean,
  asked: Skipped | undefined,
  { isPlainGlob }: PageStyle,
): Unread | undefined {
  const { directive, isProse, fault } = block.unexpanded!
  const item: Unread = { ...placeOf(block), role: 'unread', block }
  if (asked) return mayBeStep || isProse ? { ...item, skipped: asked } : undefined
  if (fault) return { ...item, faults: [fault] }
  if (!mayBeStep && !isProse) return undefined
  const remedy = `${isPlainGlob ? 'name the page in an entry of markdown, and ' : ''}set includes: true`
  const skipped = {
    reason: `${directive} is an include: ${remedy}`,
    group: `has an include: ${remedy}`,
    isOnPurpose: false,
  }
  return { ...item, skipped }
}

/** For a block of output that is compared with nothing. */
export function uncheckedOutput({ holder, mayRun }: Block, { isPlainGlob }: PageStyle): Skipped {
  const because = (reason: string): Skipped => ({ reason, isOnPurpose: false })
  if (holder && !mayRun) return because(`output in ${holder}: only fences and indented blocks are checked`)
  if (isPlainGlob) return because('an output fence: name the page in an entry of markdown, and not by a plain glob')
  return because('output that belongs to no command: put it straight after commands that show none of their own')
}
