import { startPreview } from '../../preview/server.js'
import { readArguments, say, UsageError } from '../command.js'
import { findProject, FOLDER_FLAGS, FOLDER_HELP } from '../config.js'

const DEFAULT_PORT = '4477'

export const help = `Usage: vitest-guides preview [--port N]

Serves the guides on 127.0.0.1, with live reload and a live terminal. Whoever has the address has a shell.

  --port N          the port (default: ${DEFAULT_PORT}); 0 picks a free one
${FOLDER_HELP}`

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = readArguments(args, {
    ...FOLDER_FLAGS,
    port: { type: 'string', default: DEFAULT_PORT },
  })
  if (positionals.length) throw new UsageError('preview serves every guide, and takes no names.')
  if (!/^\d+$/.test(values.port) || Number(values.port) > 65535)
    throw new UsageError('--port must be a number from 0 to 65535.')
  const address = await startPreview(await findProject(values), Number(values.port)).catch(
    (error: NodeJS.ErrnoException) => {
      if (error.syscall !== 'listen') throw error
      throw new UsageError(`cannot listen on port ${values.port} (${error.code}). Choose another, or give --port 0.`)
    },
  )
  say(`Previewing at ${address}`)
  say('Whoever has this address has a shell on this computer. Stop with Ctrl-C.')
}
