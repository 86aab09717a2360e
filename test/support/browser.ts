import { chromium } from 'playwright-core'
import { onTestFinished } from 'vitest'
import { need, onPath } from './tools'

const QUIET = ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic']

/** A new page in Chromium. `problems` gathers its errors, and `requests` the address of all that it asks for. */
export async function openPage(context, options = {}) {
  await need('chromium', context)
  const browser = await chromium.launch({ executablePath: onPath('chromium'), args: QUIET })
  onTestFinished(() => browser.close())
  const page = await (
    await browser.newContext({ permissions: ['clipboard-read', 'clipboard-write'], ...options })
  ).newPage()
  const [problems, requests] = [[], []]
  page.setDefaultTimeout(60_000)
  page.on('pageerror', ({ message }) => problems.push(message))
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()))
  page.on('request', (request) => requests.push(request.url()))
  return { page, problems, requests }
}
