import fs from 'node:fs/promises'
import { createRequire } from 'node:module'
import type { File, IParseError, processor, Stmt } from 'sh-syntax'
import { messageOf } from '../diagnostics/diagnostic.js'
import { isTooLarge } from './pieces.js'

export interface ShellFault {
  readonly problem: string
  /** Counted from 0. */
  readonly line: number
}

const PAGE_BYTES = 65_536
const HEAP_PER_CHARACTER = 1000
/** The module cannot have a full gibibyte. */
const LARGEST_HEAP = 1e9

let compiling: Promise<WebAssembly.Module> | undefined

async function parserFor(text: string): Promise<typeof processor> {
  const { getProcessor } = await import('sh-syntax')
  // The package's own entry compiles its WebAssembly again for every call.
  compiling ??= fs
    .readFile(createRequire(import.meta.url).resolve('sh-syntax/main.wasm'))
    .then((bytes) => WebAssembly.compile(bytes))
  const module = await compiling
  return getProcessor(async (imports: WebAssembly.Imports) => {
    const instance = await WebAssembly.instantiate(module, imports)
    // Its garbage collector crashes on a large text. With this much room it never runs, and unused pages cost nothing.
    const room = Math.min(text.length * HEAP_PER_CHARACTER, LARGEST_HEAP)
    ;(instance.exports.memory as WebAssembly.Memory).grow(Math.ceil(room / PAGE_BYTES))
    return instance
  })
}

/** The top-level statements of a text. Their offsets count UTF-8 bytes. */
export async function parseShell(text: string): Promise<Stmt[] | ShellFault> {
  const parse = await parserFor(text)
  try {
    const file: File = await parse(`${text}\n`, { keepComments: false })
    return file.Stmts ?? []
  } catch (error) {
    const { Pos } = error as Partial<IParseError>
    const problem = error instanceof SyntaxError || Pos ? messageOf(error) : 'too large or too deeply nested to parse'
    return { problem, line: (Pos?.Line ?? 1) - 1 }
  }
}

/** A statement as preguide shows it: on one line where the syntax allows, and where the parser takes it. */
export async function singleLine(command: string): Promise<string> {
  if (isTooLarge(command) || /^[\w./:@,+-]+( [\w./:=@,+-]+)*$/.test(command)) return command
  const print = await parserFor(command)
  const printed = await print(`${command}\n`, {
    print: true,
    singleLine: true,
    spaceRedirects: false,
    keepComments: false,
    useTabs: true,
    binaryNextLine: false,
    switchCaseIndent: false,
  }).catch(() => command)
  return printed.replace(/\n$/, '')
}
