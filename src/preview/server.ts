import { randomBytes, timingSafeEqual } from 'node:crypto'
import { once } from 'node:events'
import fs from 'node:fs'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import { createRequire } from 'node:module'
import type { AddressInfo } from 'node:net'
import { WebSocketServer } from 'ws'
import { messageOf } from '../diagnostics/diagnostic.js'
import type { Project } from '../model/project.js'
import { documentOf, POLICY } from '../render/formats/html/document.js'
import { INDEX } from '../render/page.js'
import { serve } from './site.js'
import { BrowserTab } from './tab.js'

const { resolve } = createRequire(import.meta.url)
const ASSETS = new Map([
  ['assets/xterm.js', resolve('@xterm/xterm/lib/xterm.js')],
  ['assets/xterm.css', resolve('@xterm/xterm/css/xterm.css')],
  ['assets/fit.js', resolve('@xterm/addon-fit/lib/addon-fit.js')],
  ['assets/client.js', resolve('./browser/client.js')],
  ['assets/terminals.js', resolve('./browser/terminals.js')],
  ['assets/preview.css', resolve('./browser/preview.css')],
])

/** @param assets the address of their folder. */
function headFor(assets: string): string {
  return `<link rel="stylesheet" href="${assets}/xterm.css"><link rel="stylesheet" href="${assets}/preview.css">
<script defer src="${assets}/xterm.js"></script><script defer src="${assets}/fit.js"></script>
<script type="module" src="${assets}/client.js"></script>`
}

const HEADERS = {
  'Content-Security-Policy': `${POLICY.replace('style-src', "style-src 'self'")} 'self'; connect-src 'self'; frame-ancestors 'none'`,
  // The address holds the token.
  'Referrer-Policy': 'no-referrer',
  'Cache-Control': 'no-store',
  'X-Content-Type-Options': 'nosniff',
}

/** Serves a project's guides until the process ends. @returns the address, which holds the only key to it. */
export async function startPreview(project: Project, port: number): Promise<string> {
  // The token is in the path. A cookie would be sent to every other port of this computer too.
  const base = Buffer.from(`/${randomBytes(24).toString('hex')}/`)
  const server = createServer()
  const sockets = new WebSocketServer({ noServer: true, maxPayload: 1024 * 1024 })

  /** What a request asks for, if it has the token and comes from one of our own pages. */
  function admit({ headers, url = '', socket }: IncomingMessage, needsOrigin: boolean): string | undefined {
    const isOurHost = [`127.0.0.1:${socket.localPort}`, `localhost:${socket.localPort}`].includes(headers.host ?? '')
    const isOurOrigin = headers.origin === undefined ? !needsOrigin : headers.origin === `http://${headers.host}`
    const start = Buffer.from(url).subarray(0, base.length)
    if (!isOurHost || !isOurOrigin || start.length !== base.length || !timingSafeEqual(start, base)) return undefined
    try {
      return decodeURIComponent(url.slice(base.length).replace(/\?.*/, '')).normalize() || INDEX
    } catch {
      return url
    }
  }

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const name = admit(request, false)
    if (name === undefined)
      return reply(response, 403, 'text/plain', 'Open the address that "vitest-guides preview" printed.\n')
    const asset = ASSETS.get(name)
    if (asset)
      return reply(response, 200, asset.endsWith('.css') ? 'text/css' : 'text/javascript', fs.readFileSync(asset))
    const { view, isFound } = await serve(name, project)
    reply(response, isFound ? 200 : 404, 'text/html', documentOf(view, headFor(`${base.toString()}assets`)))
  }

  server.on('request', (request: IncomingMessage, response: ServerResponse) => {
    answer(request, response).catch((error) => reply(response, 500, 'text/plain', `${messageOf(error)}\n`))
  })
  server.on('upgrade', (request, socket, head) => {
    const name = admit(request, true)
    socket.on('error', () => socket.destroy())
    if (name === undefined) socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n')
    else sockets.handleUpgrade(request, socket, head, (opened) => new BrowserTab(opened, name, project))
  })
  await once(server.listen(port, '127.0.0.1'), 'listening')
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}${base.toString()}${INDEX}`
}

function reply(response: ServerResponse, status: number, type: string, body: string | Buffer): void {
  response.writeHead(status, { ...HEADERS, 'Content-Type': `${type}; charset=utf-8` }).end(body)
}
