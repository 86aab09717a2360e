const IDENTIFIER = /^[A-Za-z][A-Za-z0-9_]*$/
const KEYWORDS = ['package', 'import', 'for', 'in', 'if', 'let', 'true', 'false', 'null']

/** Writes the fields of JSON data as CUE, laid out as `cue fmt` does. Fields that are `undefined` are left out. */
export function printFields(data: object, depth = 0): string {
  const fields = (data instanceof Map ? [...(data as Map<string, unknown>)] : Object.entries(data))
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ({
      label: `${IDENTIFIER.test(key) && !KEYWORDS.includes(key) ? key : quote(key)}:`,
      text: printValue(value, depth),
    }))
  // Values line up within each run of plain one-line fields.
  const isPlain = (index: number): boolean => index in fields && !/^[[{]|\n/.test(fields[index]!.text)
  let width = 0
  return fields
    .map(({ label, text }, index) => {
      if (!isPlain(index) || !isPlain(index - 1)) width = label.length
      if (isPlain(index) && !isPlain(index - 1))
        for (let next = index; isPlain(next); next++) width = Math.max(width, fields[next]!.label.length)
      return `${'\t'.repeat(depth)}${label.padEnd(width)} ${text}\n`
    })
    .join('')
}

function printValue(value: unknown, depth: number): string {
  if (typeof value === 'string') return value.includes('\n') ? multiline(value, depth + 1) : quote(value)
  if (Array.isArray(value)) return `[${value.map((each) => printValue(each, depth)).join(', ')}]`
  if (value === null || typeof value !== 'object') return JSON.stringify(value)
  const fields = printFields(value, depth + 1)
  return fields ? `{\n${fields}${'\t'.repeat(depth)}}` : '{}'
}

export function quote(text: string): string {
  // CUE refuses a byte-order mark anywhere but at the start of a file.
  return JSON.stringify(text).replaceAll('\ufeff', '\\ufeff')
}

function multiline(text: string, depth: number): string {
  const indent = '\t'.repeat(depth)
  const escape = (line: string): string =>
    line.replace(/"{3,}|[\\\x00-\x1f\ufeff]/g, (found) => quote(found).slice(1, -1))
  const lines = text.split('\n').map((line) => line && indent + escape(line))
  return `"""\n${lines.join('\n')}\n${indent}"""`
}
