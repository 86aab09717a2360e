// Runs in the browser: the panel of terminals beside the prose.
import type * as Fit from '@xterm/addon-fit'
import type * as Xterm from '@xterm/xterm'
import type { FromTab, ToTab } from '../messages.js'

// Plain scripts define these.
declare const Terminal: typeof Xterm.Terminal
declare const FitAddon: typeof Fit

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
): HTMLElementTagNameMap[Tag] {
  return Object.assign(document.createElement(tag), properties)
}

export class Panel {
  private readonly root = element('aside', { ariaLabel: 'Terminals', hidden: true })
  private readonly button = element('button', { type: 'button', textContent: 'Start' })
  private readonly status = element('p', { role: 'status', textContent: 'Run a step, or start a shell to type in.' })
  private readonly terminals = new Map<string, { terminal: Xterm.Terminal; section: HTMLElement }>()
  private state = 'stopped'

  constructor(private readonly send: (message: FromTab) => void) {
    const bar = element('div', { className: 'bar' })
    bar.append(this.status, this.button)
    this.root.append(bar)
    document.body.append(this.root)
    this.button.onclick = () => send({ kind: this.state === 'stopped' ? 'start' : 'reset' })
  }

  show(names: readonly string[]): void {
    this.root.hidden = !names.length
    for (const [name, { terminal, section }] of this.terminals) {
      if (names.includes(name)) continue
      terminal.dispose()
      section.remove()
      this.terminals.delete(name)
    }
    for (const name of names) if (!this.terminals.has(name)) this.add(name)
  }

  write(name: string, base64: string): void {
    this.terminals.get(name)?.terminal.write(Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)))
  }

  update({ state, message }: Extract<ToTab, { kind: 'state' }>): void {
    for (const [name, { terminal }] of this.terminals) {
      if (state === 'starting') terminal.reset()
      else if (state === 'running' && this.state !== state)
        this.send({ kind: 'resize', terminal: name, columns: terminal.cols, rows: terminal.rows })
    }
    this.state = state
    this.status.textContent = message
    this.button.textContent = state === 'stopped' ? 'Start' : 'Reset'
  }

  private add(name: string): void {
    const section = element('section', { ariaLabel: `Terminal ${name}` })
    const screen = element('div', { className: 'screen' })
    section.append(element('h2', { textContent: name }), screen)
    this.root.append(section)
    const fontFamily = getComputedStyle(document.documentElement).getPropertyValue('--mono')
    const terminal = new Terminal({ fontFamily, fontSize: 13, theme: { background: '#10131a' } })
    const fit = new FitAddon.FitAddon()
    terminal.loadAddon(fit)
    terminal.open(screen)
    // The shell takes Tab, so Shift-Tab is the keyboard's way out.
    terminal.attachCustomKeyEventHandler(({ key, shiftKey }) => !(key === 'Tab' && shiftKey))
    terminal.onData((text) =>
      this.send(this.state === 'stopped' ? { kind: 'start' } : { kind: 'type', terminal: name, text }),
    )
    terminal.onResize(({ cols, rows }) => this.send({ kind: 'resize', terminal: name, columns: cols, rows }))
    new ResizeObserver(() => fit.fit()).observe(screen)
    this.terminals.set(name, { terminal, section })
  }
}
