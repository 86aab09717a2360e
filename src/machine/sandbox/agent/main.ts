// The program that runs in a sandbox. It opens terminals, runs scripts and writes files, with no more rights than the
// guide has. Each guide starts one, so it must load little: see files.ts.
import fs from 'node:fs'
import { messageOf } from '../../../diagnostics/diagnostic.js'
import { Processes } from '../../host/processes.js'
import { type Bounds, SHOWN_HOME, writeWithin } from '../../host/upload.js'
import type { PipedTty, Tty } from '../../machine.js'
import {
  type AgentAnswer,
  type AgentRequest,
  decoded,
  encoded,
  type FromAgent,
  readLines,
  type ToAgent,
} from './messages.js'

const UPLOADS: Bounds = {
  folders: [SHOWN_HOME, '/tmp'],
  refusal: 'in the sandbox a file must stay inside the home folder or /tmp. Use a path there, or run in an Image.',
}

const STANDARD_OUTPUT = 1
const terminals = new Map<number, Tty & Partial<PipedTty>>()
let processes: Processes

function tell(message: FromAgent): void {
  fs.writeFileSync(STANDARD_OUTPUT, `${JSON.stringify(message)}\n`)
}

async function answer(id: number, request: AgentRequest): Promise<AgentAnswer> {
  switch (request.kind) {
    case 'start':
      processes = new Processes(request.options)
      return {}
    case 'open': {
      const tty = await (request.isPiped ? processes.openPipedTty(request.script) : processes.openTty(request.script))
      terminals.set(id, tty)
      void tty.closed.then(() => tell({ id, kind: 'closed' }))
      return {}
    }
    case 'exec': {
      const { exitCode, stdout, stderr } = await processes.exec(request.script, request.args, decoded(request.input))
      return { exitCode, bytes: encoded(stdout), text: stderr }
    }
    case 'write': {
      const write = { ...request.write, content: decoded(request.content)! }
      return { bytes: encoded(await writeWithin(UPLOADS, write, request.place)) }
    }
  }
}

function receive(message: ToAgent): void {
  const { id } = message
  const tty = terminals.get(id)
  switch (message.kind) {
    case 'listen':
      return tty?.listen((data) => tell({ id, kind: 'output', bytes: encoded(data) }))
    case 'type':
      return tty?.type(message.text)
    case 'send':
      return tty?.send?.(message.text)
    case 'resize':
      return tty?.resize(message.columns, message.rows)
    default:
      answer(id, message).then(
        (result) => tell({ id, kind: 'answer', ...result }),
        (error) => tell({ id, kind: 'error', text: messageOf(error) }),
      )
  }
}

// A guide may well end its server with `pkill node`.
process.title = 'sandbox'
readLines(process.stdin, (line) => receive(JSON.parse(line) as ToAgent))
process.stdin.on('end', () => process.exit(0))
