import type { ChildProcessWithoutNullStreams } from 'node:child_process'
import { attempt } from '../../../files/attempt.js'
import { MachineError, type PipedTty } from '../../machine.js'
import { type AgentAnswer, type AgentRequest, decoded, type FromAgent, readLines, type ToAgent } from './messages.js'

const KEPT_CHARACTERS = 2000

/** Our end of the line to an agent. A guide can take over its agent, so what comes back is only ever data. */
export class Connection {
  /** The end of what bubblewrap and the agent have printed as errors. */
  complaint = ''
  readonly closed: Promise<void>
  private readonly waiting = new Map<number, (message: FromAgent) => void>()
  private readonly terminals = new Map<number, { onOutput?: (data: Buffer) => void; onClose: () => void }>()
  private lastId = 0
  private isClosed = false

  constructor(private readonly child: ChildProcessWithoutNullStreams) {
    child.stdin.on('error', () => {})
    child.stderr.setEncoding('utf8').on('data', (text: string) => this.note(text))
    child.on('error', ({ message }) => this.note(message))
    readLines(child.stdout, (line) => this.receive(line))
    this.closed = new Promise((resolve) => child.on('close', resolve)).then(() => this.lose())
  }

  get pid(): number | undefined {
    return this.child.pid
  }

  ask(request: AgentRequest, id = ++this.lastId): Promise<AgentAnswer> {
    return new Promise((resolve, reject) => {
      this.waiting.set(id, (message) => {
        this.waiting.delete(id)
        if (message.kind === 'answer') resolve(message)
        else reject(new MachineError(message.text))
      })
      if (this.isClosed) this.lose()
      else this.send({ ...request, id })
    })
  }

  async open(script: string, isPiped: boolean): Promise<PipedTty> {
    const id = ++this.lastId
    const closed = new Promise<void>((onClose) => this.terminals.set(id, { onClose }))
    await this.ask({ kind: 'open', script, isPiped }, id)
    return {
      closed,
      type: (text) => this.send({ id, kind: 'type', text }),
      send: (text) => this.send({ id, kind: 'send', text }),
      resize: (columns, rows) => this.send({ id, kind: 'resize', columns, rows }),
      listen: (listener) => {
        this.terminals.get(id)!.onOutput = listener
        this.send({ id, kind: 'listen' })
      },
    }
  }

  /** Bubblewrap takes every process of the sandbox with it. */
  kill(): void {
    this.child.stdin.destroy()
    this.child.kill('SIGKILL')
  }

  private send(message: ToAgent): void {
    this.child.stdin.write(`${JSON.stringify(message)}\n`)
  }

  private receive(line: string): void {
    const message = messageIn(line)
    if (!message) return this.kill()
    if (message.kind === 'output') this.terminals.get(message.id)?.onOutput?.(decoded(message.bytes ?? '')!)
    else if (message.kind === 'closed') this.terminals.get(message.id)?.onClose()
    else this.waiting.get(message.id)?.(message)
  }

  private note(text: string): void {
    this.complaint = (this.complaint + text).slice(-KEPT_CHARACTERS)
  }

  private lose(): void {
    this.isClosed = true
    const text = 'the sandbox has ended. See whether a step kills processes that it did not start.'
    for (const [id, settle] of this.waiting) settle({ id, kind: 'error', text })
    for (const { onClose } of this.terminals.values()) onClose()
  }
}

function messageIn(line: string): FromAgent | undefined {
  const message = attempt(() => JSON.parse(line) as FromAgent | null)
  if (!message) return undefined
  const { bytes = '', text = '', exitCode = 0 } = message
  return typeof bytes === 'string' && typeof text === 'string' && typeof exitCode === 'number' ? message : undefined
}
