import { parseArgs, type ParseArgsConfig } from 'node:util'
import { suggest } from '../diagnostics/suggest.js'

/** The command line is wrong. The exit status is 2. */
export class UsageError extends Error {}

export interface Command {
  readonly help: string
  /** A guide's fault is thrown as a `GuideError`, and the exit status is then 1. */
  readonly run: (args: string[]) => Promise<void>
}

type Options = NonNullable<ParseArgsConfig['options']>
type Parsed<Own extends Options> = ReturnType<typeof parseArgs<{ options: Own; allowPositionals: true }>>

export function readArguments<const Own extends Options>(args: string[], options: Own): Parsed<Own> {
  try {
    return parseArgs({ args, options, allowPositionals: true })
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException
    const flag = /'(-[\w-]*)/.exec(message)?.[1] ?? ''
    const known = Object.keys(options).map((name) => `--${name}`)
    if (code === 'ERR_PARSE_ARGS_UNKNOWN_OPTION')
      throw new UsageError(`unknown flag ${flag}. ${suggest(flag, known, 'There are none.')}`)
    throw new UsageError(message.split('\n')[0])
  }
}

export function say(line: string): void {
  process.stdout.write(`${line}\n`)
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`
}
