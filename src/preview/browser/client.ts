// Runs in the browser: keeps the page up to date, and sends clicks on steps to the server.
import type { FromTab, ToTab } from '../messages.js'
import { element, Panel } from './terminals.js'

const socket = new WebSocket(location.href.replace(/^http/, 'ws').replace(/#.*/, ''))
const page = document.getElementById('page')!
const panel = new Panel(send)

function send(message: FromTab): void {
  if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message))
}

function addRunButtons(): void {
  for (const step of page.querySelectorAll<HTMLElement>('.step')) {
    const label = step.classList.contains('upload') ? 'Upload' : 'Run'
    step
      .querySelector('figcaption')!
      .append(element('button', { type: 'button', className: 'run', textContent: label }))
  }
}

page.addEventListener('click', ({ target }) => {
  const step = (target as Element).closest<HTMLElement>('.step')
  const button = (target as Element).closest('button')
  // Selecting text to copy is not a wish to run it.
  const isMeant = button ? button.classList.contains('run') : getSelection()?.isCollapsed
  if (step && isMeant) send({ kind: 'step', index: Number(step.dataset.step) })
})

socket.addEventListener('message', ({ data }) => {
  const message = JSON.parse(data as string) as ToTab
  if (message.kind === 'output') return panel.write(message.terminal, message.data)
  if (message.kind === 'state') return panel.update(message)
  document.title = message.title
  page.innerHTML = message.body
  addRunButtons()
  panel.show(message.terminals)
})

socket.addEventListener('close', () =>
  panel.update({ kind: 'state', state: 'stopped', message: 'The preview has stopped.' }),
)
