// The agent's files have a place of their own in the sandbox, so it does not matter where they are installed.
import fs from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { isFolder } from '../../../files/folder.js'
import type { Mount } from '../view/mounts.js'

const PLACE = '/run/sandbox'
const AGENT_NAME = 'agent.cjs'
export const AGENT = `${PLACE}/${AGENT_NAME}`
export const PIPES = `${PLACE}/pipes`

/** The build makes it one file of CommonJS, which needs only the terminal library. */
const BUNDLE = fileURLToPath(new URL('./main.js', import.meta.url))
const TERMINAL_LIBRARY = '@lydell/node-pty'
const TERMINAL_BINARY = `${TERMINAL_LIBRARY}-${process.platform}-${process.arch}`

/** @param spare a folder that goes with the run, and that the guide cannot reach. */
export function agentMounts(spare: string): Mount[] {
  const library = createRequire(import.meta.url).resolve(TERMINAL_LIBRARY)
  const sources = {
    [AGENT_NAME]: BUNDLE,
    [`node_modules/${TERMINAL_LIBRARY}`]: dirname(library),
    [`node_modules/${TERMINAL_BINARY}`]: dirname(createRequire(library).resolve(`${TERMINAL_BINARY}/package.json`)),
  }
  const files = Object.entries(sources).map(([name, source]): Mount => {
    // Yarn PnP keeps packages in archives, which only this process can see into.
    const real = process.versions.pnp ? copy(source, join(spare, 'agent', name)) : source
    return { kind: 'read-only', path: join(PLACE, name), source: real }
  })
  return [...files, { kind: 'memory', path: PIPES }]
}

/** Yarn does not teach `fs.cp` to read its archives. */
function copy(from: string, to: string): string {
  fs.mkdirSync(dirname(to), { recursive: true })
  if (isFolder(from)) for (const name of fs.readdirSync(from)) copy(join(from, name), join(to, name))
  else fs.writeFileSync(to, fs.readFileSync(from))
  return to
}
