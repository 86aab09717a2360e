import fs from 'node:fs'
import { Agent as TlsAgent } from 'node:https'
import type Docker from 'dockerode'
import { messageOf } from '../../../diagnostics/diagnostic.js'
import { MachineError, within } from '../../machine.js'
import { type Endpoint, findEndpoint, type Tls } from './endpoint.js'
import { SSH_CONNECT_SECONDS, SshAgent } from './ssh.js'

export type Engine = Docker & { readonly endpoint: Endpoint }

const PING_MILLISECONDS = 10_000

/** By endpoint, so that all guides share the master connections. */
const sshAgents = new Map<string, SshAgent>()

/** By default, to the engine that the Docker command would use. */
export async function connect(endpoint: Endpoint = findEndpoint()): Promise<Engine> {
  const { default: Client } = await import('./client.js')
  const patience = PING_MILLISECONDS + (endpoint.kind === 'ssh' ? SSH_CONNECT_SECONDS * 1000 : 0)
  try {
    const docker = withoutDockerHost(() => new Client(optionsFor(endpoint)))
    if (!(await within(patience, docker.ping()))) throw new Error('it does not answer')
    return Object.assign(docker, { endpoint })
  } catch (error) {
    throw new MachineError(
      `cannot reach a Docker engine at ${endpoint.address} (${messageOf(error).trim()}). ${remedyFor(endpoint)} A guide with an image never runs on the host.`,
    )
  }
}

/** Given that variable, the client reads it and others by rules of its own, whatever options it has. */
function withoutDockerHost(make: () => Docker): Docker {
  const { DOCKER_HOST } = process.env
  delete process.env.DOCKER_HOST
  try {
    return make()
  } finally {
    if (DOCKER_HOST !== undefined) process.env.DOCKER_HOST = DOCKER_HOST
  }
}

function optionsFor(endpoint: Endpoint): Docker.DockerOptions & { agent?: object } {
  if (endpoint.kind === 'socket') return { socketPath: endpoint.path }
  if (endpoint.kind === 'ssh') {
    const key = JSON.stringify(endpoint)
    if (!sshAgents.has(key)) sshAgents.set(key, new SshAgent(endpoint))
    // The agent makes the connections, so the name is never looked up.
    return { host: 'docker.invalid', agent: sshAgents.get(key) }
  }
  const { host, port, prefix, tls } = endpoint
  // The client puts its version before each path.
  return { host, port, version: prefix, ...(tls && { protocol: 'https', agent: agentFor(tls) }) }
}

function agentFor(tls: Tls): TlsAgent {
  const [ca, cert, key] = [tls.ca, tls.cert, tls.key].map((path) => path && fs.readFileSync(path))
  return new TlsAgent({ ca, cert, key, rejectUnauthorized: tls.verifies, keepAlive: true })
}

function remedyFor(endpoint: Endpoint): string {
  if (endpoint.kind === 'ssh') {
    const { user, host, port } = endpoint
    return `Check that "ssh ${port && `-p ${port} `}${user && `${user}@`}${host} docker version" works, and asks nothing.`
  }
  if (endpoint.kind === 'tcp' && endpoint.tls)
    return 'Check that it is running with TLS, and that ca.pem, cert.pem and key.pem are the ones for it.'
  return 'Start Docker, or set DOCKER_HOST.'
}
