// A block that has a file's name may show only a part of it. To save such a block would throw the rest away.
import { isFragment } from '../../page/edits/dots.js'
import { isDiff } from '../../page/edits/patch.js'
import type { Block } from '../../page/markups/markup.js'

const ADDS = /\b(?:add|append|insert|paste|merge)\b[^.]*\b(?:to|into|at|below|above|after|before|under|inside)\b/i
const IS_WHOLE = /\b(?:create|new file|a file|entire|whole|contents? of|overwrite)\b/i
const DATA_FILE =
  /\.(?:l?[ct]sv|txt|dat|log|jsonl|ndjson)$|(?:^|\/)(?:sample|example|input|data|test)[\w-]*\.(?:json|ya?ml|xml)$/

/** @param files the blocks of one page that would be saved, in their order. */
export function hasFragments(files: readonly { readonly block: Block; readonly target: string }[]): boolean {
  const earlier = new Map<string, readonly string[]>()
  for (const { block, target } of files) {
    if (isDiff(block)) {
      if (earlier.has(target)) continue
      return true
    }
    const lines = block.lines.map((line) => line.trim()).filter((line) => /\w/.test(line))
    if (isFragment(block.lines, target) || isPart(block, lines, DATA_FILE.test(target), earlier.get(target)))
      return true
    earlier.set(target, lines)
  }
  return false
}

function isPart(
  { textBefore, lines: written, language }: Block,
  lines: readonly string[],
  isData: boolean,
  before?: readonly string[],
): boolean {
  const lead = textBefore
    .trim()
    .split(/\n\s*\n/)
    .at(-1)!
  if (/^json/.test(language) && /^\s*"[^"]*"\s*:/.test(written[0] ?? '')) return true
  if (IS_WHOLE.test(lead)) return false
  // Pages of examples show one set of data after another under the same name.
  if (isData && !ADDS.test(lead)) return false
  if (!before) return ADDS.test(lead)
  const kept = before.filter((line) => lines.includes(line)).length
  return 2 * kept < before.length && (ADDS.test(lead) || lines.length < before.length)
}
