import { fitsExpected } from '../../../src/page/session/fit.js'
import { mendExpected } from '../../../src/page/update/mend.js'

/** What a reader makes of the lines under a statement. */
function read(lines, wildcards) {
  const shown = lines.slice(0, lines.findLastIndex((line) => line.trim()) + 1)
  const comments = shown.length - 1 - shown.findLastIndex((line) => line.trim() && !line.startsWith('#'))
  return { lines: shown, comments, wildcards }
}

function argumentsFor(lines, printed, { unordered = false, compare = [], wildcards } = {}) {
  const rules = { sanitisers: [], comparators: compare.map((name) => ({ name })), unstableLineOrder: unordered }
  return [read(lines, wildcards), printed.map((line) => `${line}\n`).join(''), rules, { functions: {}, command: '' }]
}

export const fits = (lines, printed, options) => fitsExpected(...argumentsFor(lines, printed, options))
export const mending = (lines, printed, options) => mendExpected(...argumentsFor(lines, printed, options))

/** The new lines, or the reason for a refusal. */
export function mend(lines, printed, options) {
  const result = mending(lines, printed, options)
  return result.kind === 'mended' ? result.lines : result.refusal.reason
}

/** Lines, written with `|` between them. */
export const split = (text) => (text ? text.split('|') : [])
