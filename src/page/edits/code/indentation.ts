import { isBlank, type Line } from './scan.js'

export const TAB_WIDTH = 4

export function indentationOf(text: string): string {
  return text.slice(0, text.length - text.trimStart().length)
}

/** How far a line is indented, in spaces. */
export function widthOf(text: string): number {
  return indentationOf(text).replaceAll('\t', ' '.repeat(TAB_WIDTH)).length
}

/** That of the least indented line. */
export function sharedIndentation(lines: readonly Line[]): string {
  let least: string | undefined
  for (const { text, isInString } of lines)
    if (text.trim() && !isInString && (least === undefined || widthOf(text) < widthOf(least))) least = text
  return indentationOf(least ?? '')
}

/** The lines, moved from one indentation to another. What a string holds does not move. */
export function moved(lines: readonly Line[], from: string, to: string): string[] {
  return lines.map((line) => {
    if (from === to || line.isInString || isBlank(line)) return line.text
    return to + (line.text.startsWith(from) ? line.text.slice(from.length) : line.text.trimStart())
  })
}

/** What a file indents by, to judge by its first indented line of code. */
export function stepOf(lines: readonly Line[], otherwise = '  '): string {
  const first = lines.find((line) => line.code && !line.isCarriedOn && widthOf(line.text) > 0)
  return first ? indentationOf(first.text) : otherwise
}

/** Whether the next line is to be indented further. */
export function opensBody(code: string): boolean {
  if (/(?:[{[(:]|=>|\b(?:do|then|else)(?: \|[^|]{0,80}\|)?)$/.test(code)) return true
  const tag = /^<([\w.-]+)/.exec(code)?.[1]
  return tag !== undefined && code.endsWith('>') && !code.endsWith('/>') && !code.includes('</') && !isVoidTag(tag)
}

export function closesBody(code: string): boolean {
  return /^(?:[)\]}]|<\/|\/?>$|(?:end|fi|done|esac)(?![\w-]|\s*[:=(]))/.test(code)
}

export function isVoidTag(name: string): boolean {
  return /^(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/.test(name)
}

/** For each line, the nearest above it that is indented less, or -1. For a closing line, the one that it closes. */
export function parentsOf(lines: readonly Pick<Line, 'text' | 'code'>[]): number[] {
  const open: { index: number; width: number }[] = []
  return lines.map(({ text, code }, index) => {
    if (!code) return open.at(-1)?.index ?? -1
    const width = widthOf(text)
    const isClosing = closesBody(code)
    while (open.length && open.at(-1)!.width >= width + (isClosing ? 1 : 0)) open.pop()
    const parent = open.at(-1)?.index ?? -1
    if (!isClosing) open.push({ index, width })
    return parent
  })
}
