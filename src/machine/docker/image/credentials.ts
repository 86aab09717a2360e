// The login that the Docker command would send with a pull.
import { spawn } from 'node:child_process'
import { text } from 'node:stream/consumers'
import { type DockerConfig, parseConfig, readConfig, type StoredLogin } from '../connection/config.js'

export type Login = Omit<StoredLogin, 'auth'> & { readonly serveraddress: string }

/** The name under which Docker Hub's login is stored. */
const HUB = 'https://index.docker.io/v1/'
const HELPER_MILLISECONDS = 60_000

/** The registry that an image's name leads with, or none for Docker Hub. */
export function registryOf(image: string): string | undefined {
  const first = /^([^/]+)\//.exec(image)?.[1] ?? ''
  const isHost = /[.:A-Z]|^localhost$/.test(first)
  return isHost && !['docker.io', 'index.docker.io'].includes(first) ? first : undefined
}

/** It fails if a credential helper does. */
export async function loginFor(image: string): Promise<Login | undefined> {
  const server = registryOf(image) ?? HUB
  const config = readConfig()
  const ofEnvironment = stored(parseConfig(process.env.DOCKER_AUTH_CONFIG), server)
  if (ofEnvironment) return ofEnvironment
  const helper = config.credHelpers?.[server] ?? config.credsStore
  return helper ? ask(`docker-credential-${helper}`, server) : stored(config, server)
}

function stored({ auths }: DockerConfig, server: string): Login | undefined {
  const hostOf = (key: string): string => key.replace(/^\w+:\/\//, '').split('/')[0]!
  const entry = auths?.[server] ?? Object.entries(auths ?? {}).find(([key]) => hostOf(key) === server)?.[1]
  if (!entry) return undefined
  const decoded = entry.auth ? Buffer.from(entry.auth, 'base64').toString().split(/:(.*)/s) : undefined
  const [username, password] = decoded ?? [entry.username, entry.password]
  const { identitytoken, registrytoken } = entry
  return { username, password, identitytoken, registrytoken, serveraddress: server }
}

async function ask(helper: string, server: string): Promise<Login | undefined> {
  const child = spawn(helper, ['get'], { signal: AbortSignal.timeout(HELPER_MILLISECONDS) })
  child.stdin.on('error', () => {}).end(server)
  const ended = new Promise((resolve, reject) => child.on('close', resolve).on('error', reject))
  const [status, answer, complaint] = await Promise.all([ended, text(child.stdout), text(child.stderr)]).catch(
    ({ code }: NodeJS.ErrnoException) => {
      throw new Error(`${helper} ${code === 'ENOENT' ? 'is not on PATH' : 'does not answer'}`)
    },
  )
  if (status !== 0 && answer.includes('credentials not found')) return undefined
  if (status !== 0) throw new Error(`${helper} failed: ${complaint.trim() || answer.trim()}`)
  try {
    const { Username, Secret } = JSON.parse(answer) as { Username: string; Secret: string }
    const login = Username === '<token>' ? { identitytoken: Secret } : { username: Username, password: Secret }
    return { ...login, serveraddress: server }
  } catch {
    // The parser's message would quote the answer.
    throw new Error(`${helper} did not answer with JSON`)
  }
}
