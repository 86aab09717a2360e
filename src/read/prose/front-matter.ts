import { type Diagnostic, fault, messageOf, type Position, throwAny } from '../../diagnostics/diagnostic.js'

export interface FrontMatter {
  /** As written, with its `---` lines. */
  readonly header: string
  readonly data: Record<string, unknown>
  /** The offset at which the rest of the prose starts. */
  readonly end: number
}

const BLOCK = /^(\s*<!--(?:(?!-->)[^])*-->\s*|\s*\n)?(---[ \t]*\n)((?:.*\n)*?)(---[ \t]*(?:\n|$))/
const PLAIN_FIELD = /^([a-z]\w{0,99}): ([a-z](?:[\w ,.'?!()/-]*[\w.?!)])?)$/i
const NOT_TEXT = /^(true|false|null)$/i
const RESERVED = ['lang', 'image', 'scenario']

export async function readFrontMatter(text: string, position: (offset: number) => Position): Promise<FrontMatter> {
  const match = BLOCK.exec(text)
  if (!match) return { header: '', data: {}, end: 0 }
  const [whole, dropped = '', opening = '', source = ''] = match
  const at = (offset = 0): Position => position(dropped.length + opening.length + offset)
  const data = plainFields(source) ?? (await yamlFields(source, at))
  return { header: whole.slice(dropped.length), data, end: whole.length }
}

async function yamlFields(source: string, at: (offset?: number) => Position): Promise<Record<string, unknown>> {
  const { isMap, isScalar, parseDocument } = await import('yaml')
  const document = parseDocument(source, { prettyErrors: false })
  const bad = (problem: string): string => `bad front matter: ${problem}. Mend the YAML.`
  throwAny(document.errors.map(({ pos, message }) => ({ code: 'prose', at: at(pos[0]), message: bad(message) })))
  const { contents } = document
  if (contents && !isMap(contents))
    throw fault('prose', at(), 'front matter must be a mapping. Write lines like: title: Hello')
  const reserved = (contents?.items ?? []).flatMap(({ key }): Diagnostic | [] => {
    if (!isScalar(key) || !RESERVED.includes(String(key.value))) return []
    const message = `"${String(key.value)}" is filled in, not set in front matter. Remove it.`
    return { code: 'prose', at: at(key.range[0]), message }
  })
  throwAny(reserved)
  try {
    return (document.toJS() ?? {}) as Record<string, unknown>
  } catch (error) {
    throw fault('prose', at(), bad(messageOf(error)))
  }
}

/** The fields, if each is a line such as `title: Some words`. The YAML library is slow to load, and those need none. */
function plainFields(source: string): Record<string, string> | undefined {
  const fields = new Map<string, string>()
  for (const line of source.split('\n').slice(0, -1)) {
    const [, key, value] = PLAIN_FIELD.exec(line) ?? []
    if (!key || !value || NOT_TEXT.test(key) || NOT_TEXT.test(value) || RESERVED.includes(key) || fields.has(key))
      return undefined
    fields.set(key, value)
  }
  return Object.fromEntries(fields)
}
