// Code in the directives of Sphinx, as MyST and reStructuredText write them. It is only found, so as to be reported.
import type { Foreign } from './foreign.js'

const RST_DIRECTIVE = /^\.\. +([\w-]+):: *(.*)/
const BEFORE_A_LITERAL = /(?:^|[^:])::\s*$/
const OPTION = /^\s*:([\w-]+):(?:\s+(.*)|$)/

/** Each directive that shows code, with the language that it has when its argument names none. */
const LANGUAGES = new Map([
  ['code', ''],
  ['code-block', ''],
  ['code-tab', ''],
  ['sourcecode', ''],
  ['parsed-literal', ''],
  ['prompt', 'sh'],
  ['terminal', 'sh'],
])

export function showsCode(directive: string): boolean {
  return LANGUAGES.has(directive)
}

/** @param body all that the directive holds, with its options. */
export function codeInDirective(name: string, argument: string, body: readonly string[]): Foreign {
  const content = body.findIndex((line) => !OPTION.test(line))
  const options = body.slice(0, content < 0 ? undefined : content).map((line) => OPTION.exec(line)!)
  const option = (wanted: string): string | undefined => options.find(([, key]) => key === wanted)?.[2]
  const lines = outdented(body.slice(options.length))
  // `terminal` takes its commands after `:input:`, at the top or among their output.
  const hasInput = body.some((line) => OPTION.exec(line)?.[1] === 'input')
  const session = (): string[] => [...options.map(([line]) => line.trim()), ...lines].flatMap(promptedOrOutput)
  const language = option('language') ?? (/^[\w+-]+/.exec(argument)?.[0] || LANGUAGES.get(name)!)
  return { language, words: '', lines: hasInput ? session() : lines, holder: `the ${name} directive` }
}

function promptedOrOutput(line: string): string[] {
  const [, key, value = ''] = OPTION.exec(line) ?? []
  if (key === undefined) return [line]
  return key === 'input' ? [`$ ${value}`] : []
}

/** The code that reStructuredText shows below `lines[0]`, and the number of lines that both take. */
export function restructuredCodeAt(lines: readonly string[]): (Foreign & { readonly count: number }) | undefined {
  const [first = '', ...rest] = lines
  const end = rest.findIndex((line) => line.trim() && marginOf(line) <= marginOf(first))
  const body = rest.slice(0, end < 0 ? undefined : end)
  const count = body.findLastIndex((line) => line.trim()) + 2
  if (count === 1) return undefined
  const [, name, argument = ''] = RST_DIRECTIVE.exec(first.trim()) ?? []
  if (name && !showsCode(name)) return undefined
  const code = name
    ? codeInDirective(name, argument, body)
    : { language: '', words: '', lines: outdented(body), holder: 'a literal block' }
  return { ...code, count }
}

export function mayStartRestructuredCode(line: string): boolean {
  return RST_DIRECTIVE.test(line.trim()) || BEFORE_A_LITERAL.test(line)
}

function marginOf(line: string): number {
  return line.search(/\S/)
}

/** Without the blank lines at either end, and the indentation of the first. */
function outdented(lines: readonly string[]): string[] {
  const first = lines.findIndex((line) => line.trim())
  if (first < 0) return []
  const margin = new RegExp(`^\\s{0,${marginOf(lines[first]!)}}`)
  return lines.slice(first, lines.findLastIndex((line) => line.trim()) + 1).map((line) => line.replace(margin, ''))
}
