const ESCAPE = /\x1b(?:\[([0-?]*)[ -/]*([@-~])|[\]PX^_][^\x07\x1b\n]*(?:\x07|\x1b\\)?|[ -/]*[0-~])/
const CONTROL = /[\x00-\x08\x0b-\x1f\x7f]/
const TOKEN = new RegExp(`${ESCAPE.source}|${CONTROL.source}|\\n`, 'g')
/** A cursor movement cannot make a line wider than this, however far it asks to go. */
const FARTHEST = 1000

/** Terminal output as a reader sees it: without colour, and with later text written over earlier text. */
export function asSeen(raw: string): string {
  if (!CONTROL.test(raw)) return raw
  const lines = ['']
  let row = 0
  // The characters of the cursor's line. They are split out only once the cursor leaves the end of it.
  let cells: string[] | undefined
  let column = 0

  const edit = (): string[] => {
    if (!cells) column = (cells = [...lines[row]!]).length
    return cells
  }
  const moveTo = (next: number): void => {
    if (cells) lines[row] = cells.join('')
    row = next
    lines[row] ??= ''
    cells = lines[row] ? [...lines[row]!] : undefined
    column = 0
  }
  const write = (text: string): void => {
    if (!cells) lines[row] += text
    else
      for (const character of text) {
        while (cells.length < column) cells.push(' ')
        cells[column++] = character
      }
  }
  const control = (letter: string, parameter: string): void => {
    if (!'ABCDGJK'.includes(letter)) return
    const count = Math.min(parseInt(parameter) || 1, FARTHEST)
    const line = edit()
    const was = column
    if (letter === 'A' || letter === 'B') {
      moveTo(letter === 'A' ? Math.max(0, row - count) : Math.min(lines.length - 1, row + count))
      edit()
      column = was
    } else if (letter === 'C') column += count
    else if (letter === 'D') column = Math.max(0, column - count)
    else if (letter === 'G') column = count - 1
    else if (parameter === '' || parameter === '0') {
      line.length = Math.min(line.length, column)
      if (letter === 'J') lines.length = row + 1
    } else if (letter === 'K' && parameter === '1') line.fill(' ', 0, column + 1)
    else if (letter === 'K') line.length = 0
  }

  let at = 0
  for (const { 0: token, 1: parameter = '', 2: letter, index } of raw.matchAll(TOKEN)) {
    write(raw.slice(at, index))
    at = index + token.length
    if (token === '\n') moveTo(row + 1)
    else if (token === '\r') control('G', '1')
    else if (token === '\b') control('D', '1')
    else if (letter) control(letter, parameter)
  }
  write(raw.slice(at))
  moveTo(row)
  return lines.join('\n')
}

/** Takes out the carriage return that a terminal puts before each newline. The buffer is changed in place. */
export function withoutReturns(data: Buffer): Buffer {
  let length = 0
  for (let at = 0; at < data.length; at++) if (data[at] !== 13 || data[at + 1] !== 10) data[length++] = data[at]!
  return data.subarray(0, length)
}
