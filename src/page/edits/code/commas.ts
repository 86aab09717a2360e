// New lines in a list need commas that the page cannot show, since they belong to the file's own lines.
import type { Line } from './scan.js'
import { scan } from './scan.js'
import type { Syntax } from './syntax.js'

/** The line with a comma, or another mark, after its code and before its comment. */
export function withComma({ text, masked, code }: Line, mark = ','): string {
  const end = masked.trimEnd().length
  return !code || /[,;:{[(]$/.test(code) ? text : text.slice(0, end) + mark + text.slice(end)
}

export function withoutComma({ text, masked, code }: Line): string {
  const end = masked.trimEnd().length
  return code.endsWith(',') ? text.slice(0, end - 1) + text.slice(end) : text
}

/** The lines, whose last line of code ends in a comma or does not. */
export function endingInComma(texts: readonly string[], syntax: Syntax, hasComma: boolean): string[] {
  const lines = scan(texts, syntax)
  const last = lines.findLastIndex((line) => line.code)
  return lines.map((line, at) => (at !== last ? line.text : hasComma ? withComma(line) : withoutComma(line)))
}

/** Whether the bracket at the end of this line starts an array or an object, and not a body of statements. */
export function opensList({ code }: Line, { family }: Syntax): boolean {
  if (!['json', 'javascript', 'python', 'sections'].includes(family) || /^(?:case\b|default:)/.test(code)) return false
  return code.endsWith('[') || /(?:^|[=(:,[]|\bdefault|\breturn) ?\{$/.test(code)
}
