// Which engine the Docker command would use, and how it would secure the connection.
import fs from 'node:fs'
import { homedir, tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { attempt } from '../../../files/attempt.js'
import { digest } from '../../../files/store.js'
import { MachineError } from '../../machine.js'
import { configFolder, readConfig } from './config.js'

/** The paths of those files that exist. */
export interface Tls {
  readonly verifies: boolean
  readonly ca?: string
  readonly cert?: string
  readonly key?: string
}

/** It holds no secret and no relative path, so that it can be handed to another process. */
export type Endpoint = { readonly address: string } & (
  | { readonly kind: 'socket'; readonly path: string }
  | { readonly kind: 'tcp'; readonly host: string; readonly port: number; readonly prefix: string; readonly tls?: Tls }
  | { readonly kind: 'ssh'; readonly host: string; readonly port: string; readonly user: string; readonly path: string }
)

interface ContextFile {
  readonly Endpoints: { readonly docker: { readonly Host?: string; readonly SkipTLSVerify?: boolean } }
}

const DEFAULT_SOCKET = '/var/run/docker.sock'
const PLAIN_PORT = 2375
const TLS_PORT = 2376

export function findEndpoint(): Endpoint {
  const { DOCKER_HOST, DOCKER_CONTEXT, DOCKER_TLS, DOCKER_TLS_VERIFY } = process.env
  const context = DOCKER_HOST ? 'default' : DOCKER_CONTEXT || readConfig().currentContext || 'default'
  if (context !== 'default') return ofContext(context)

  // Any value counts, even "0".
  const wantsTls = Boolean(DOCKER_TLS || DOCKER_TLS_VERIFY)
  const given = DOCKER_HOST?.trim()
  if (!given && !wantsTls)
    return readAddress(`unix://${usualSockets().find((path) => fs.existsSync(path)) ?? DEFAULT_SOCKET}`)
  const endpoint = readAddress(given || `tcp://localhost:${TLS_PORT}`)
  if (endpoint.kind !== 'tcp') return endpoint
  if (!wantsTls && endpoint.port !== TLS_PORT && !endpoint.address.startsWith('https:')) return endpoint
  return { ...endpoint, tls: tlsOfEnvironment(Boolean(DOCKER_TLS_VERIFY) || !DOCKER_TLS) }
}

/** Docker's sockets come before Podman's. */
export function usualSockets(): string[] {
  const { XDG_RUNTIME_DIR } = process.env
  const ofSession = (name: string): string[] => (XDG_RUNTIME_DIR ? [join(XDG_RUNTIME_DIR, name)] : [])
  return [
    DEFAULT_SOCKET,
    ...['.docker/run', '.docker/desktop', '.colima/default', '.orbstack/run', '.rd'].map((folder) =>
      join(homedir(), folder, 'docker.sock'),
    ),
    ...ofSession('docker.sock'),
    ...ofSession('podman/podman.sock'),
    '/run/podman/podman.sock',
    join(homedir(), '.local/share/containers/podman/machine/podman.sock'),
    ...(process.platform === 'darwin' ? [join(tmpdir(), 'podman/podman-machine-default-api.sock')] : []),
  ]
}

function tlsOfEnvironment(verifies: boolean): Tls {
  const { DOCKER_CERT_PATH } = process.env
  const files = certificatesIn(DOCKER_CERT_PATH || configFolder())
  if (verifies && DOCKER_CERT_PATH && !files.ca)
    throw new MachineError(`DOCKER_CERT_PATH is ${DOCKER_CERT_PATH}, which has no ca.pem. Mend the path.`)
  return { verifies, ...files }
}

function certificatesIn(folder: string): Omit<Tls, 'verifies'> {
  const [ca, cert, key] = ['ca.pem', 'cert.pem', 'key.pem']
    .map((name) => resolve(folder, name))
    .map((path) => (fs.existsSync(path) ? path : undefined))
  return cert && key ? { ca, cert, key } : { ca }
}

/** A context has its own TLS settings, and those of the environment do not apply. */
function ofContext(name: string): Endpoint {
  const contexts = join(configFolder(), 'contexts')
  const id = digest(name)
  const file = join(contexts, 'meta', id, 'meta.json')
  const context = attempt(() => (JSON.parse(fs.readFileSync(file, 'utf8')) as ContextFile).Endpoints.docker)
  if (!context)
    throw new MachineError(
      `cannot read the Docker context "${name}" in ${contexts}. Choose one that "docker context ls" lists, or set DOCKER_HOST.`,
    )
  const endpoint = readAddress(context.Host || `unix://${DEFAULT_SOCKET}`)
  const files = certificatesIn(join(contexts, 'tls', id, 'docker'))
  const wantsTls = files.ca || files.cert || context.SkipTLSVerify || endpoint.address.startsWith('https:')
  return endpoint.kind === 'tcp' && wantsTls
    ? { ...endpoint, tls: { verifies: !context.SkipTLSVerify, ...files } }
    : endpoint
}

function readAddress(address: string): Endpoint {
  const [, scheme = 'tcp', rest = ''] = /^(?:(\w+):\/\/)?(.*)$/s.exec(address)!
  if (scheme === 'unix') return { kind: 'socket', address, path: resolve(rest || DEFAULT_SOCKET) }
  const refuse = (remedy: string): never => {
    const shown = address.replace(/(\/\/[^/:]*):.*@/s, '$1:…@')
    throw new MachineError(`cannot use the Docker address "${shown}". ${remedy}`)
  }
  const isSsh = scheme === 'ssh'
  // With a scheme that it knows, URL would drop a port such as 443.
  const text = `engine://${isSsh ? rest : rest.replace(/^(?=:|$)/, 'localhost')}`
  const url = URL.canParse(text) ? new URL(text) : undefined
  if (!url?.hostname || url.search || url.hash || !['ssh', 'tcp', 'http', 'https'].includes(scheme))
    return refuse('Write it as unix:///path, tcp://host:port or ssh://user@host.')
  if (url.password) refuse('It may not hold a password. Use a key.')

  const host = url.hostname.replace(/^\[(.*)\]$/, '$1')
  const path = decodeURIComponent(url.pathname).replace(/\/+$/, '')
  if (isSsh) return { kind: 'ssh', address, host, port: url.port, user: decodeURIComponent(url.username), path }
  const port = Number(url.port) || ({ http: 80, https: 443 }[scheme] ?? PLAIN_PORT)
  return { kind: 'tcp', address, host, port, prefix: path.slice(1) }
}
