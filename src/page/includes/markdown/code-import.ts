// remark-code-import: a fence with the word file=./path#L1-L3, or file=<rootDir>/path.
import { inRanges, type Part } from '../parts.js'
import type { Include, IncludeSyntax } from '../syntax.js'
import { type Fence, fencesIn } from './fences.js'

const SIGN = /file=/
/** A space in a path has a backslash before it. */
const WORD = /(?<!\S)file=(?:"([^"]+)"|'([^']+)'|((?:\\ |\S)+))\s*/
const TARGET = /^(<rootDir>\/?)?(.+?)(?:#L(\d+)(-)?(?:L?(\d+))?)?$/

export const codeImport: IncludeSyntax = {
  sign: SIGN,
  directivesIn: (lines) => fencesIn(lines, SIGN).flatMap(importIn),
}

/** `file=` is also our own word for "save as". It imports in an empty fence, or with a range or `<rootDir>`. */
function importIn({ extent, info, body }: Fence): Include[] {
  const [word, double, single, bare] = WORD.exec(info) ?? []
  // A directive of MyST has options of its own.
  if (!word || info.startsWith('{')) return []
  const [, root, path = '', first, dash, last] = TARGET.exec(double ?? single ?? bare!.replaceAll('\\ ', ' '))!
  const [isEmpty, isPlain] = [body.every((line) => !line), Boolean(root ?? first)]
  if (!isEmpty && !isPlain) return []
  const end = dash ? last : first
  const select = (file: Part): Part => (first ? inRanges(file, [[Number(first), end ? Number(end) : undefined]]) : file)
  return [
    {
      ...extent,
      kind: 'include',
      path,
      folders: (site) => (root ? [site.nearest('package.json'), site.root] : [site.ownFolder]),
      select,
      block: { info: info.replace(word, '').trim() },
      isOnlyIfAsked: !isEmpty || !isPlain,
      ifMissing: isPlain ? undefined : `To save an empty file, put <!-- guide: next file=${path} --> before the fence.`,
    },
  ]
}
