// CUE exports bytes as base64, which nothing in the JSON tells from a string. So the evaluator is asked a second time.
import { isUtf8 } from 'node:buffer'
import { type Linked, MAIN } from './link.js'
import type { FieldPath } from './outline.js'
import { quote } from './print.js'
import { flatten, isBytes } from './tokens.js'

type Struct = Record<string, unknown>

/** The only field of what stands for bytes that are not text. It holds their base64. No real label holds a NUL. */
const BINARY = '\0binary'
const ANSWERS = 'asBytes__'
/** The functions of the standard library that can return bytes. */
const GIVES_BYTES = /^(Decode|Sum\w*|Sign|ByteSlice|Unmarshal\w*)$/

/** An exported string that may be the base64 of bytes. */
interface Suspect {
  readonly holder: Struct
  readonly key: string
  readonly path: FieldPath
  readonly exported: string
}

/**
 * Replaces the base64 in `value`, the export of the main package, with the text that it stands for.
 * @param exportOf evaluates a CUE text.
 */
export async function decodeBytes(
  value: Struct,
  linked: Linked,
  exportOf: (source: string) => Promise<Struct>,
): Promise<void> {
  if (!canMakeBytes(linked)) return
  await decodeBytesWhere(value, async (suspects) => {
    // Interpolating into bytes leaves bytes as they are, while a string is then exported as something else.
    const questions = suspects.map(({ path }) => `'\\(${referenceTo(path)})',`)
    const answers = (await exportOf(`${linked.source}\n${ANSWERS}: [\n${questions.join('\n')}\n]`))[ANSWERS] as string[]
    return suspects.filter(({ exported }, index) => answers[index] === exported)
  })
}

/** @param confirm picks those that are bytes from the strings that look like base64. */
export async function decodeBytesWhere(
  value: Struct,
  confirm: (suspects: readonly Suspect[]) => Promise<Suspect[]>,
): Promise<void> {
  const suspects = suspectsIn(value, [])
  const found = suspects.length ? await confirm(suspects) : []
  for (const { holder, key, exported } of found) {
    const bytes = Buffer.from(exported, 'base64')
    holder[key] = isUtf8(bytes) ? bytes.toString() : { [BINARY]: exported }
  }
}

/** Whether an evaluated value stands for bytes that are not text. */
export function isBinary(value: unknown): value is { [BINARY]: string } {
  return typeof value === 'object' && value !== null && BINARY in value
}

/** An evaluated value as plain JSON data, in which bytes that are not text can only be base64. */
export function binaryAsBase64(value: unknown): unknown {
  return JSON.parse(JSON.stringify(value, (_, each: unknown) => (isBinary(each) ? each[BINARY] : each)))
}

export function canMakeBytes({ packages }: Linked): boolean {
  const tokens = [...packages.values()].flat().flatMap((file) => flatten(file.tokens))
  return tokens.some((token) => isBytes(token) || GIVES_BYTES.test(token.text))
}

function suspectsIn(holder: Struct, above: FieldPath): Suspect[] {
  return Object.entries(holder).flatMap(([key, value]) => {
    const path = [...above, Array.isArray(holder) ? Number(key) : key]
    if (typeof value === 'object' && value !== null) return suspectsIn(value as Struct, path)
    if (typeof value !== 'string' || value === '') return []
    return Buffer.from(value, 'base64').toString('base64') === value ? { holder, key, path, exported: value } : []
  })
}

function referenceTo(path: FieldPath): string {
  return MAIN + path.map((key) => `[${typeof key === 'number' ? key : quote(key)}]`).join('')
}
