import fs from 'node:fs/promises'
import { createRequire } from 'node:module'
import type { File, IParseError, processor, Stmt } from 'sh-syntax'
import { messageOf } from '../files/diagnostic.js'

export interface ShellFault {
  readonly problem: string
  /** Counted from 0. */
  readonly line: number
  /** Whether more lines could make the text whole. */
  readonly incomplete: boolean
}

let loading: Promise<typeof processor> | undefined

function parser(): Promise<typeof processor> {
  return (loading ??= (async () => {
    const { getProcessor } = await import('sh-syntax')
    // The package's own entry compiles its WebAssembly again for every call.
    const bytes = await fs.readFile(createRequire(import.meta.url).resolve('sh-syntax/main.wasm'))
    const module = await WebAssembly.compile(bytes)
    return getProcessor((imports: WebAssembly.Imports) => WebAssembly.instantiate(module, imports))
  })())
}

/** The top-level statements of a text. Their offsets count UTF-8 bytes. */
export async function parseShell(text: string): Promise<Stmt[] | ShellFault> {
  const parse = await parser()
  try {
    const file: File = await parse(`${text}\n`, { keepComments: false })
    return file.Stmts ?? []
  } catch (error) {
    const { Pos, Incomplete = false } = error as Partial<IParseError>
    const problem = error instanceof SyntaxError || Pos ? messageOf(error) : 'too large or too deeply nested to parse'
    return { problem, line: (Pos?.Line ?? 1) - 1, incomplete: Incomplete || /unclosed here-doc/.test(problem) }
  }
}

/** A statement as preguide shows it: on one line where the syntax allows. */
export async function singleLine(command: string): Promise<string> {
  if (/^[\w./:@,+-]+( [\w./:=@,+-]+)*$/.test(command)) return command
  const print = await parser()
  const printed = await print(`${command}\n`, {
    print: true,
    singleLine: true,
    spaceRedirects: false,
    keepComments: false,
    useTabs: true,
    binaryNextLine: false,
    switchCaseIndent: false,
  })
  return printed.replace(/\n$/, '')
}
