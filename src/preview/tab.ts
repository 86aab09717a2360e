import type { WebSocket } from 'ws'
import { GuideError, messageOf } from '../diagnostics/diagnostic.js'
import { replaceValues } from '../files/replace-values.js'
import { report } from '../files/report.js'
import type { Guide } from '../model/guide.js'
import type { Project } from '../model/project.js'
import { secretsOf } from '../run/secrets.js'
import type { FromTab, ToTab } from './messages.js'
import { Playground } from './playground.js'
import { serve, type Served } from './site.js'

const POLL_MILLISECONDS = 250
/** Past this, output is dropped until the browser has caught up. */
const MOST_UNSENT_BYTES = 4 * 1024 * 1024
const LARGEST_TERMINAL = 1000

/** One open page. It is kept up to date, and its shells end with it. */
export class BrowserTab {
  private served?: Served
  private fingerprint?: string
  private guide?: Guide
  private playground?: Playground
  private refreshing: Promise<void>
  /** The end of the last playground. It gives the faults of the teardown, as text. */
  private stopped = Promise.resolve('')

  constructor(
    private readonly socket: WebSocket,
    private readonly page: string,
    private readonly project: Project,
  ) {
    this.refreshing = this.refresh()
    const timer = setInterval(
      () => this.served && this.served.fingerprint() !== this.fingerprint && this.queueRefresh(),
      POLL_MILLISECONDS,
    )
    socket.on('message', (data: Buffer) => void this.receive(data).catch((error) => this.tell(this.explain(error))))
    socket.on('error', () => socket.terminate())
    socket.on('close', () => {
      clearInterval(timer)
      this.stop()
    })
  }

  private queueRefresh(): void {
    this.fingerprint = this.served?.fingerprint()
    this.refreshing = this.refreshing.then(() => this.refresh())
  }

  private async refresh(): Promise<void> {
    try {
      this.served = await serve(this.page, this.project, this.playground?.variables)
      this.fingerprint ??= this.served.fingerprint()
      // While the guide has a fault, its terminals stay.
      this.guide = this.served.guide ?? this.guide
      const { title, body } = this.served.view
      this.send({
        kind: 'view',
        title,
        body,
        terminals: this.guide?.steps.length ? this.guide.terminals.map(({ name }) => name) : [],
      })
    } catch (error) {
      this.tell(this.explain(error))
    }
  }

  private async receive(data: Buffer): Promise<void> {
    const message = JSON.parse(data.toString()) as FromTab
    if (message.kind === 'type') return this.playground?.shell(message.terminal)?.type(String(message.text))
    if (message.kind === 'resize') {
      const { terminal, columns, rows } = message
      const isSize = [columns, rows].every((size) => Number.isInteger(size) && size > 1 && size <= LARGEST_TERMINAL)
      return isSize ? this.playground?.shell(terminal)?.tty.resize(columns, rows) : undefined
    }
    await this.refreshing
    const { guide } = this
    if (!guide || this.socket.readyState !== this.socket.OPEN) return
    const step = message.kind === 'step' ? guide.steps.at(message.index) : undefined
    if (!step && message.kind !== 'start' && message.kind !== 'reset') return
    if (message.kind === 'reset') this.stop()
    const playground = this.playground ?? this.start(guide)
    if (!step) return
    try {
      // The reader has come from the chapters before, and does not see them run.
      const chapters = (guide.chapter?.steps ?? []).map((each) => ({ ...each, shownAt: undefined }))
      await playground.play(step, [...chapters, ...guide.steps.slice(0, guide.steps.indexOf(step))])
    } catch (error) {
      // One that did not start has said why, and one that was reset no longer matters.
      if (this.playground === playground) throw error
      return
    }
    if (step.kind === 'upload') this.tell(`${step.edit?.kind === 'check' ? 'Checked' : 'Wrote'} ${step.target}`)
  }

  private start(guide: Guide): Playground {
    const onData = (terminal: string, data: Buffer): void => {
      if (this.playground === playground && this.socket.bufferedAmount < MOST_UNSENT_BYTES)
        this.send({ kind: 'output', terminal, data: data.toString('base64') })
    }
    const { stopped } = this
    const playground: Playground = new Playground(guide, this.project, onData, stopped)
    this.playground = playground
    this.send({ kind: 'state', state: 'starting', message: 'Starting…' })
    playground.ready.then(
      async () => {
        if (this.playground !== playground) return
        this.tell(await stopped)
        if (guide.presteps.length) this.queueRefresh()
      },
      (error) => {
        if (this.playground !== playground) return
        this.stop()
        this.tell(this.explain(error))
      },
    )
    return playground
  }

  /** The tab may be gone before the teardown ends, so its faults are printed too. */
  private stop(): void {
    const { playground, stopped } = this
    if (!playground) return
    this.playground = undefined
    this.stopped = Promise.all([playground.stop(), stopped]).then(([faults]) => {
      const text = faults.length ? report(faults, this.project.root) : ''
      if (text) process.stderr.write(`${text}\n`)
      return text
    })
  }

  private explain(error: unknown): string {
    const text = error instanceof GuideError ? report(error.diagnostics, this.project.root) : messageOf(error)
    return this.guide ? replaceValues(text, secretsOf(this.guide)) : text
  }

  private tell(message: string): void {
    this.send({ kind: 'state', state: this.playground ? 'running' : 'stopped', message })
  }

  private send(message: ToTab): void {
    if (this.socket.readyState === this.socket.OPEN) this.socket.send(JSON.stringify(message))
  }
}
